package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.ScratchBatch;
import java.util.Arrays;

/** Numbered states of some {@link AggregateSet}. One thread writes; once it has, any may read. */
public final class StateArray implements AutoCloseable {
  private final Reservation memory;
  private final AggregateSet aggregates;
  private final long[] initial;
  private final Heap heap;
  private Block block;
  private int[] offsets = {};

  public StateArray(Reservation memory, AggregateSet aggregates) {
    this.memory = memory;
    this.aggregates = aggregates;
    this.initial = aggregates.initialState();
    this.heap = new Heap(memory);
    this.block = memory.allocate(8L * initial.length);
  }

  /** Starts again with that many states, which have seen no row. */
  public void reset(int size) {
    long bytes = 8L * initial.length * size;
    if (bytes > block.size()) {
      block.close();
      block = memory.allocate(bytes);
    }
    heap.reset();
    for (int word = 0; word < initial.length; word++) {
      long first = block.address() + 8L * word;
      for (int state = 0; state < size; state++) {
        Memory.putWord(first, state * initial.length, initial[word]);
      }
    }
  }

  /** Adds each row to a state of its own, starting with state {@code first}. */
  public void addEach(Batch input, int first, FilterMask mask) {
    aggregates.add(input, consecutive(first, input.rows()), mask);
  }

  /** Adds all the rows to one state. */
  public void addAll(Batch input, int state, FilterMask mask) {
    int[] same = new int[input.rows()];
    Arrays.fill(same, state);
    aggregates.addToOne(input, listed(same, same.length), mask);
  }

  /** Merges each row of {@code states} into the state that {@code into} lists for it. */
  public void merge(Batch states, int[] into) {
    aggregates.merge(states, listed(into, states.rows()));
  }

  /** The listed states as rows, which refer to this array's heap values. */
  public Batch read(int[] states, int count, ScratchBatch scratch) {
    BatchBuffer out = scratch.take(count);
    int width = initial.length;
    for (int word = 0; word < width; word++) {
      long from = block.address() + 8L * word;
      long to = out.column(word).values();
      for (int i = 0; i < count; i++) {
        Memory.putWord(to, i, Memory.getWord(from, states[i] * width));
      }
    }
    out.setRows(count);
    return out.view();
  }

  @Override
  public void close() {
    block.close();
    heap.close();
  }

  private StateAddresses consecutive(int first, int count) {
    int[] states = new int[count];
    Arrays.setAll(states, i -> first + i);
    return listed(states, count);
  }

  private StateAddresses listed(int[] states, int count) {
    if (offsets.length < count) {
      offsets = new int[count];
    }
    int stateBytes = 8 * initial.length;
    for (int i = 0; i < count; i++) {
      offsets[i] = states[i] * stateBytes;
    }
    return new StateAddresses(block.address(), offsets, heap);
  }
}

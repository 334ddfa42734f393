package dev.sluice.runtime.vector;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import org.jspecify.annotations.Nullable;

/** A writable column of fixed capacity, reused from batch to batch by one thread at a time. */
public final class VectorBuffer implements AutoCloseable {
  private final Reservation memory;
  private final Type type;
  private final int capacity;
  private final Block valueBlock;
  private final long values;
  private @Nullable Block nullBlock;
  private long nulls;
  private @Nullable Heap heap;

  public VectorBuffer(Reservation memory, Type type, int capacity) {
    this.memory = memory;
    this.type = type;
    this.capacity = capacity;
    this.valueBlock = memory.allocate(8L * capacity);
    this.values = valueBlock.address();
  }

  public Type type() {
    return type;
  }

  public int capacity() {
    return capacity;
  }

  /** The address of the words, for a kernel to write to. */
  public long values() {
    return values;
  }

  /** The address of the NULL flags, which the first call after a reset sets to 0. */
  public long nulls() {
    if (nulls == 0) {
      if (nullBlock == null) {
        nullBlock = memory.allocate(capacity);
      }
      nulls = nullBlock.zeroed().address();
    }
    return nulls;
  }

  /** Where this column keeps the values that do not fit in a word. */
  public Heap heap() {
    if (heap == null) {
      heap = new Heap(memory);
    }
    return heap;
  }

  /** The bytes of the values in the heap. */
  public long heapBytes() {
    return heap == null ? 0 : heap.usedBytes();
  }

  /** Forgets the NULL flags and the heap, and so ends all earlier views. */
  public void reset() {
    nulls = 0;
    if (heap != null) {
      heap.reset();
    }
  }

  /** Sets the word only: a row that was made NULL stays so until the next reset. */
  public void set(int row, long word) {
    Memory.putWord(values, row, word);
  }

  public void setDouble(int row, double value) {
    Memory.putDouble(values + 8L * row, value);
  }

  public void setNull(int row) {
    set(row, 0);
    Memory.putByte(nulls() + row, (byte) 1);
  }

  /** What has been written so far. */
  public Vector view() {
    return new Vector(type, values, nulls);
  }

  /**
   * Resets, then takes the listed rows of {@code source}. Heap values are not copied, so the result
   * is valid only while the source is.
   */
  public Vector gather(Vector source, int[] rows, int count) {
    reset();
    long from = source.values();
    long to = values;
    for (int i = 0; i < count; i++) {
      Memory.putWord(to, i, Memory.getWord(from, rows[i]));
    }
    if (source.mayHaveNulls()) {
      gatherNulls(source.nulls(), rows, count);
    }
    return view();
  }

  /** Gives the first rows the first value of {@code source}, whose heap it then depends on. */
  public Vector repeat(Vector source, int count) {
    long word = source.get(0);
    for (int row = 0; row < count; row++) {
      Memory.putWord(values, row, word);
    }
    if (source.isNull(0)) {
      long flags = nulls();
      for (int row = 0; row < count; row++) {
        Memory.putByte(flags + row, (byte) 1);
      }
    }
    return view();
  }

  /** Copies the first {@code count} rows of {@code source}, heap values too, to row {@code at}. */
  public void copy(Vector source, int count, int at) {
    copyWords(source, count, at);
    adopt(at, count);
  }

  /** As {@link #copy}, but the references still point into the source's heap. */
  public void copyWords(Vector source, int count, int at) {
    Memory.copy(source.values(), values + 8L * at, 8L * count);
    if (source.mayHaveNulls()) {
      Memory.copy(source.nulls(), nulls() + at, count);
    }
  }

  /** Copies the heap values that these rows refer to into this column's own heap. */
  public void adopt(int from, int count) {
    if (type.usesHeap()) {
      adopt(from, count, heap());
    }
  }

  /** Copies the heap values that these rows refer to into a heap that may outlive the column. */
  public void adopt(int from, int count, Heap into) {
    for (int row = from; type.usesHeap() && row < from + count; row++) {
      long word = Memory.getWord(values, row);
      if (Heap.isReference(word)) {
        set(row, into.copy(word));
      }
    }
  }

  @Override
  public void close() {
    valueBlock.close();
    if (nullBlock != null) {
      nullBlock.close();
    }
    if (heap != null) {
      heap.close();
    }
  }

  private void gatherNulls(long from, int[] rows, int count) {
    long to = nulls();
    int any = 0;
    for (int i = 0; i < count; i++) {
      byte flag = Memory.getByte(from + rows[i]);
      Memory.putByte(to + i, flag);
      any |= flag;
    }
    if (any == 0) {
      nulls = 0;
    }
  }
}

package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.List;

/**
 * The least or greatest of values that lie wholly in their words. The state is the greatest
 * <em>rank</em>: the word itself for MAX, its complement for MIN.
 */
record Extreme(boolean least, boolean floating) implements Accumulator {
  @Override
  public List<Type> stateTypes() {
    return List.of(Type.BIGINT);
  }

  @Override
  public long initialWord() {
    return Long.MIN_VALUE;
  }

  /** The value of a state that has seen one. */
  long value(long rank) {
    long ordered = least ? ~rank : rank;
    return floating ? flipNegative(ordered) : ordered;
  }

  @Override
  public void add(Batch arguments, StateAddresses targets) {
    Vector column = arguments.column(0);
    if (!floating && !column.mayHaveNulls()) {
      raiseAll(column.values(), least ? -1 : 0, arguments.rows(), targets);
      return;
    }
    for (int row = 0; row < arguments.rows(); row++) {
      raise(targets.address(row), rank(column, row));
    }
  }

  @Override
  public void addToOne(Batch arguments, StateAddresses targets) {
    Vector column = arguments.column(0);
    long best = Long.MIN_VALUE;
    for (int row = 0, rows = arguments.rows(); row < rows; row++) {
      best = Math.max(best, rank(column, row));
    }
    raise(targets.address(0), best);
  }

  @Override
  public void merge(Batch states, StateAddresses targets) {
    raiseAll(states.column(0).values(), 0, states.rows(), targets);
  }

  private long rank(Vector column, int row) {
    if (column.isNull(row)) {
      return Long.MIN_VALUE;
    }
    long ordered =
        floating ? flipNegative(Double.doubleToLongBits(column.getDouble(row))) : column.get(row);
    return least ? ~ordered : ordered;
  }

  /** Turns the bits of a double into a number that orders as it does, and back. */
  private static long flipNegative(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }

  private static void raiseAll(long values, long complement, int rows, StateAddresses targets) {
    long base = targets.base();
    int[] offsets = targets.offsets();
    for (int row = 0; row < rows; row++) {
      raise(base + offsets[row], Memory.getWord(values, row) ^ complement);
    }
  }

  private static void raise(long state, long rank) {
    Memory.putLong(state, Math.max(Memory.getLong(state), rank));
  }
}

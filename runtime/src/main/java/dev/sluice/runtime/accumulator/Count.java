package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.List;

/**
 * Counts rows. The values of a column are counted as its rows less its NULLs, so that a batch
 * without NULLs costs one count however many columns are aggregated.
 */
enum Count implements Accumulator {
  ROWS {
    @Override
    public void add(Batch arguments, StateAddresses targets) {
      long base = targets.base();
      int[] offsets = targets.offsets();
      for (int row = 0, rows = arguments.rows(); row < rows; row++) {
        increase(base + offsets[row], 1);
      }
    }

    @Override
    public void addToOne(Batch arguments, StateAddresses targets) {
      increase(targets.address(0), arguments.rows());
    }
  },

  /** The rows in which an argument is NULL. */
  NULLS {
    @Override
    public void add(Batch arguments, StateAddresses targets) {
      if (arguments.width() > 1) {
        for (int row = 0; row < arguments.rows(); row++) {
          increase(targets.address(row), hasNull(arguments, row) ? 1 : 0);
        }
      } else if (arguments.column(0).mayHaveNulls()) {
        long nulls = arguments.column(0).nulls();
        long base = targets.base();
        int[] offsets = targets.offsets();
        for (int row = 0, rows = arguments.rows(); row < rows; row++) {
          increase(base + offsets[row], Memory.getByte(nulls + row));
        }
      }
    }

    @Override
    public void addToOne(Batch arguments, StateAddresses targets) {
      if (arguments.width() > 1) {
        add(arguments, targets);
      } else if (arguments.column(0).mayHaveNulls()) {
        increase(targets.address(0), countFlags(arguments.column(0).nulls(), arguments.rows()));
      }
    }
  };

  @Override
  public List<Type> stateTypes() {
    return List.of(Type.BIGINT);
  }

  @Override
  public void merge(Batch states, StateAddresses targets) {
    long counts = states.column(0).values();
    long base = targets.base();
    int[] offsets = targets.offsets();
    for (int row = 0, rows = states.rows(); row < rows; row++) {
      increase(base + offsets[row], Memory.getWord(counts, row));
    }
  }

  static boolean hasNull(Batch arguments, int row) {
    for (int c = 0; c < arguments.width(); c++) {
      if (arguments.column(c).isNull(row)) {
        return true;
      }
    }
    return false;
  }

  private static void increase(long state, long by) {
    Memory.putLong(state, Memory.getLong(state) + by);
  }

  private static int countFlags(long flags, int rows) {
    int count = 0;
    int row = 0;
    for (; row + 8 <= rows; row += 8) {
      count += Long.bitCount(Memory.getLong(flags + row));
    }
    for (; row < rows; row++) {
      count += Memory.getByte(flags + row);
    }
    return count;
  }
}

package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.Collections;
import java.util.List;

/**
 * Sums integers or decimals without ever overflowing. The state is a number in base 2<sup>64</sup>
 * whose digits, lowest first, are <em>signed</em> words. So a row is one addition to the lowest
 * digit, and only when that wraps is 1 or -1 carried to the next. NULLs add their word, 0.
 *
 * @param limbs how many limbs a value may have; the sum has one digit more
 */
record ExactSumAccumulator(int limbs) implements Accumulator {
  private static final long SMALL = 1L << 46;

  static ExactSumAccumulator of(Type type) {
    return new ExactSumAccumulator(type.isQuotient() ? 4 : type.usesHeap() ? 2 : 1);
  }

  @Override
  public List<Type> stateTypes() {
    return Collections.nCopies(limbs + 1, Type.BIGINT);
  }

  @Override
  public void add(Batch arguments, StateAddresses targets) {
    Vector values = arguments.column(0);
    if (values.hasReferences(arguments.rows())) {
      addWide(values, arguments.rows(), targets);
    } else {
      addDigits(values.values(), arguments.rows(), targets);
    }
  }

  @Override
  public void addToOne(Batch arguments, StateAddresses targets) {
    Vector column = arguments.column(0);
    int rows = arguments.rows();
    long values = column.values();
    long sum = 0;
    long shifted = 0;
    for (int row = 0; row < rows; row++) {
      long value = Memory.getWord(values, row);
      sum += value;
      shifted |= value + SMALL;
    }
    // Small values are no references, and so few of them cannot have wrapped the sum.
    if (shifted >= 0 && shifted < 2 * SMALL && rows < Long.MAX_VALUE / SMALL) {
      addDigit(targets.address(0), sum);
    } else {
      add(arguments, targets);
    }
  }

  @Override
  public void merge(Batch states, StateAddresses targets) {
    for (int digit = 0; digit < states.width(); digit++) {
      addDigits(states.column(digit).values(), states.rows(), targets.skip(digit));
    }
  }

  private static void addDigits(long values, int rows, StateAddresses targets) {
    long base = targets.base();
    int[] offsets = targets.offsets();
    for (int row = 0; row < rows; row++) {
      addDigit(base + offsets[row], Memory.getWord(values, row));
    }
  }

  private static void addWide(Vector values, int rows, StateAddresses targets) {
    for (int row = 0; row < rows; row++) {
      long word = values.get(row);
      int highest = Decimals.limbCount(word) - 1;
      for (int i = 0; i <= highest; i++) {
        long limb = Decimals.limb(word, i);
        addDigit(targets.address(row) + 8L * i, limb);
        if (limb < 0 && i < highest) {
          // A negative digit stands for 2^64 less than the same bits do unsigned.
          addDigit(targets.address(row) + 8L * i + 8, 1);
        }
      }
    }
  }

  /** The highest digit only counts carries, so it would take 2<sup>63</sup> rows to wrap it. */
  static void addDigit(long digit, long value) {
    long before = Memory.getLong(digit);
    long after = before + value;
    Memory.putLong(digit, after);
    if (((before ^ after) & (value ^ after)) < 0) {
      addDigit(digit + 8, Long.signum(value));
    }
  }
}

package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.Collections;
import java.util.List;

/**
 * The count, means and sums of products of deviations of pairs (y, x); one argument serves as both.
 * Deviations are taken from the running means (Welford; Chan, Golub and LeVeque for merging), so a
 * small spread around a large mean is not lost, as it would be in a sum of squares.
 */
record Moments() implements Accumulator {
  static final int COUNT = 0;
  static final int MEAN_Y = 1;
  static final int MEAN_X = 2;
  static final int SYY = 3;
  static final int SXX = 4;
  static final int SXY = 5;

  @Override
  public List<Type> stateTypes() {
    return Collections.nCopies(SXY + 1, Type.DOUBLE);
  }

  @Override
  public void add(Batch arguments, StateAddresses targets) {
    Vector y = arguments.column(0);
    Vector x = arguments.column(arguments.width() - 1);
    for (int row = 0; row < arguments.rows(); row++) {
      if (!y.isNull(row) && !x.isNull(row)) {
        include(
            targets.address(row),
            1,
            Numbers.toDouble(y.type(), y.get(row)),
            Numbers.toDouble(x.type(), x.get(row)));
      }
    }
  }

  @Override
  public void merge(Batch states, StateAddresses targets) {
    for (int row = 0; row < states.rows(); row++) {
      double count = states.column(COUNT).getDouble(row);
      if (count > 0) {
        long state = targets.address(row);
        include(
            state,
            count,
            states.column(MEAN_Y).getDouble(row),
            states.column(MEAN_X).getDouble(row));
        for (int word = SYY; word <= SXY; word++) {
          increase(state, word, states.column(word).getDouble(row));
        }
      }
    }
  }

  /** Adds {@code count} pairs that all equal (y, x). */
  private static void include(long state, double count, double y, double x) {
    double before = get(state, COUNT);
    double share = count / (before + count);
    double weight = before * share;
    double dy = y - get(state, MEAN_Y);
    double dx = x - get(state, MEAN_X);
    increase(state, COUNT, count);
    increase(state, MEAN_Y, dy * share);
    increase(state, MEAN_X, dx * share);
    increase(state, SYY, weight * dy * dy);
    increase(state, SXX, weight * dx * dx);
    increase(state, SXY, weight * dx * dy);
  }

  private static double get(long state, int word) {
    return Memory.getDouble(state + 8L * word);
  }

  private static void increase(long state, int word, double by) {
    Memory.putDouble(state + 8L * word, get(state, word) + by);
  }
}

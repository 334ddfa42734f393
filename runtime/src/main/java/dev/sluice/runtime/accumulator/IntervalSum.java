package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.Collections;
import java.util.List;

/**
 * Sums intervals field by field. The state is the months, the days, and the microseconds in the two
 * digits of an {@link ExactSumAccumulator}.
 */
record IntervalSum() implements Accumulator {
  private static final int MONTHS = 2;

  /** SUM or AVG, from the counts of rows and of NULLs, and then the state. */
  static Finisher finisher(boolean averages) {
    return (states, out) -> {
      for (int row = 0; row < states.rows(); row++) {
        long count = Finisher.valueCount(states, row);
        if (count == 0) {
          out.setNull(row);
        } else if (states.column(MONTHS + 3).get(row) != 0) {
          throw Interval.outOfRange();
        } else {
          Interval sum =
              Interval.of(
                  states.column(MONTHS).get(row),
                  states.column(MONTHS + 1).get(row),
                  states.column(MONTHS + 2).get(row));
          out.set(
              row, (averages ? sum.scaled(1, (double) count) : sum).word(out.type(), out.heap()));
        }
      }
    };
  }

  @Override
  public List<Type> stateTypes() {
    return Collections.nCopies(4, Type.BIGINT);
  }

  @Override
  public void add(Batch arguments, StateAddresses targets) {
    Vector column = arguments.column(0);
    for (int row = 0; row < arguments.rows(); row++) {
      Interval value = Interval.of(column.type(), column.get(row));
      long state = targets.address(row);
      Memory.putWord(state, 0, Memory.getWord(state, 0) + value.months());
      Memory.putWord(state, 1, Memory.getWord(state, 1) + value.days());
      ExactSumAccumulator.addDigit(state + 16, value.micros());
    }
  }

  @Override
  public void merge(Batch states, StateAddresses targets) {
    new ExactSumAccumulator(3).merge(states, targets);
  }
}

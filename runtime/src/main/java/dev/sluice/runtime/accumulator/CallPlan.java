package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;

/**
 * How one call is computed: the accumulators that it needs, and what makes a result of their
 * states, which it is given side by side.
 */
record CallPlan(List<Part> parts, Finisher finisher) {

  /**
   * An accumulator over columns of the input. Calls share equal parts.
   *
   * @param filter a column that must be TRUE, or else the first argument is taken for NULL; or -1
   */
  record Part(Accumulator accumulator, List<Integer> arguments, int filter) {}

  private static final Part ALL_ROWS = new Part(Count.ROWS, List.of(), -1);

  static CallPlan of(AggregateCall call, List<Type> input) {
    List<Type> types = call.arguments().stream().map(input::get).toList();
    return switch (call.kind()) {
      case COUNT -> count(call);
      case SUM, SUM_OR_ZERO, AVG -> sum(call, types.get(0));
      case MIN, MAX -> extreme(call, types.get(0));
      case ANY_VALUE -> bestRow(call, types, 0);
      case ARG_MIN -> bestRow(call, types, -1);
      case ARG_MAX -> bestRow(call, types, 1);
      case SINGLE_VALUE -> singleValue(call, types);
      case BIT_AND -> bits(call, BitwiseAccumulator.AND, types.get(0));
      case BIT_OR -> bits(call, BitwiseAccumulator.OR, types.get(0));
      case BIT_XOR -> bits(call, BitwiseAccumulator.XOR, types.get(0));
      case PERCENTILE_CONT, PERCENTILE_DISC, MODE, COUNT_DISTINCT, FIRST_IN_ORDER, STRING_AGG ->
          throw new IllegalArgumentException(call.kind() + " has no state of fixed size");
      default -> new CallPlan(List.of(part(new Moments(), call)), new MomentFinisher(call.kind()));
    };
  }

  private static Part part(Accumulator accumulator, AggregateCall call) {
    return new Part(accumulator, call.arguments(), call.filter());
  }

  /** The counts that {@link Finisher#valueCount} reads, and then the accumulator. */
  private static List<Part> counted(Accumulator accumulator, AggregateCall call) {
    return List.of(ALL_ROWS, part(Count.NULLS, call), part(accumulator, call));
  }

  private static Part rowsFilteredOut(int filter) {
    return new Part(Count.NULLS, List.of(filter), filter);
  }

  private static CallPlan count(AggregateCall call) {
    if (call.arguments().isEmpty() && call.filter() < 0) {
      return new CallPlan(
          List.of(ALL_ROWS), (states, out) -> out.copy(states.column(0), states.rows(), 0));
    }
    Part uncounted =
        call.arguments().isEmpty() ? rowsFilteredOut(call.filter()) : part(Count.NULLS, call);
    return new CallPlan(
        List.of(ALL_ROWS, uncounted),
        (states, out) -> {
          for (int row = 0; row < states.rows(); row++) {
            out.set(row, Finisher.valueCount(states, row));
          }
        });
  }

  private static CallPlan sum(AggregateCall call, Type type) {
    if (call.type().isInterval() && call.type().usesHeap()) {
      boolean averages = call.kind() == AggregateCall.Kind.AVG;
      return new CallPlan(counted(new IntervalSum(), call), IntervalSum.finisher(averages));
    }
    Accumulator sum = type.isFloating() ? new FloatingSum() : ExactSumAccumulator.of(type);
    return new CallPlan(counted(sum, call), new SumFinisher(call.kind(), type));
  }

  private static CallPlan extreme(AggregateCall call, Type type) {
    boolean least = call.kind() == AggregateCall.Kind.MIN;
    if (type.usesHeap()) {
      return bestRow(call, List.of(type), least ? -1 : 1);
    }
    Extreme extreme = new Extreme(least, type.isFloating());
    return oneWord(call, extreme, extreme::value);
  }

  private static CallPlan bits(AggregateCall call, BitwiseAccumulator bits, Type type) {
    if (!type.isInteger()) {
      throw SluiceException.unsupported(call.kind() + " of " + type);
    }
    return oneWord(call, bits, LongUnaryOperator.identity());
  }

  private static CallPlan oneWord(
      AggregateCall call, Accumulator accumulator, LongUnaryOperator value) {
    return new CallPlan(
        counted(accumulator, call),
        (states, out) -> {
          for (int row = 0; row < states.rows(); row++) {
            if (Finisher.valueCount(states, row) == 0) {
              out.setNull(row);
            } else {
              out.set(row, value.applyAsLong(states.column(2).get(row)));
            }
          }
        });
  }

  private static CallPlan bestRow(AggregateCall call, List<Type> types, int preference) {
    return new CallPlan(
        List.of(part(new BestRow(types, preference), call)),
        (states, out) -> {
          for (int row = 0; row < states.rows(); row++) {
            if (states.column(types.size()).get(row) == 0) {
              out.setNull(row);
            } else {
              out.set(row, states.column(0).get(row));
            }
          }
        });
  }

  private static CallPlan singleValue(AggregateCall call, List<Type> types) {
    CallPlan value = bestRow(call, types, 0);
    CallPlan rows =
        count(
            new AggregateCall(
                AggregateCall.Kind.COUNT, List.of(), call.filter(), List.of(), Type.BIGINT));
    return new CallPlan(
        Stream.concat(value.parts().stream(), rows.parts().stream()).toList(),
        (states, out) -> {
          for (int row = 0; row < states.rows(); row++) {
            long filteredOut = call.filter() < 0 ? 0 : states.column(3).get(row);
            if (states.column(2).get(row) - filteredOut > 1) {
              throw new SluiceException(
                  ErrorCode.CARDINALITY,
                  "More than one row returned by a sub-query used as an expression");
            }
          }
          value.finisher().finish(states, out);
        });
  }
}

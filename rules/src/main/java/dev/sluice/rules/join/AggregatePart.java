package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.estimate.ValueBounds;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate function that can be computed by partial aggregates, over rows that stand for
 * several.
 *
 * @param filter what a row must satisfy to count, which may be TRUE
 * @param type that of the results at every level; for a sum, wide enough that none overflows
 */
record AggregatePart(Kind kind, List<Expr> arguments, Expr filter, Type type) {
  /** A sum of wider decimals could overflow in a group that a later join would have dropped. */
  private static final int MAX_SUMMED_PRECISION = 32;

  /**
   * The parts of a call, which are a sum and a count for an average; none if it cannot be split.
   */
  static List<AggregatePart> of(AggregateCall call, IntFunction<Expr> values, ValueBounds bounds) {
    List<Expr> arguments = call.arguments().stream().map(values::apply).toList();
    Expr filter = call.filter() < 0 ? Exprs.TRUE : values.apply(call.filter());
    return switch (call.kind()) {
      case COUNT, MIN, MAX, ANY_VALUE, BIT_AND, BIT_OR ->
          List.of(new AggregatePart(call.kind(), arguments, filter, call.type()));
      case SUM, SUM_OR_ZERO, AVG -> {
        Type sum = sumType(arguments.get(0), bounds);
        if (sum == null || (call.kind() == Kind.AVG && !call.type().equals(Type.DOUBLE))) {
          yield List.of();
        }
        yield call.kind() == Kind.AVG
            ? List.of(
                new AggregatePart(Kind.SUM, arguments, filter, sum),
                new AggregatePart(Kind.COUNT, arguments, filter, Type.BIGINT))
            : List.of(new AggregatePart(call.kind(), arguments, filter, sum));
      }
      default -> List.of();
    };
  }

  private static @Nullable Type sumType(Expr value, ValueBounds bounds) {
    Type argument = value.type();
    return switch (argument.kind()) {
      case TINYINT, SMALLINT, INTEGER -> Type.BIGINT;
      case BIGINT ->
          bounds.fits(value, Type.INTEGER) ? Type.BIGINT : Type.decimal(Decimals.MAX_PRECISION, 0);
      case DECIMAL ->
          argument.precision() > MAX_SUMMED_PRECISION
              ? null
              : Type.decimal(Decimals.MAX_PRECISION, argument.scale());
      case DOUBLE -> Type.DOUBLE;
      default -> null;
    };
  }

  /** The value of a call, from the results of its parts. */
  static Expr finish(AggregateCall call, List<Expr> results) {
    Expr first = Exprs.cast(results.get(0), call.type());
    return call.kind() == Kind.AVG
        ? Exprs.call(Op.DIVIDE, call.type(), first, Exprs.cast(results.get(1), call.type()))
        : first;
  }

  List<Expr> inputs() {
    return filter.equals(Exprs.TRUE)
        ? arguments
        : Stream.concat(arguments.stream(), Stream.of(filter)).toList();
  }

  /** Whether a row that occurs twice counts twice. */
  boolean countsDuplicates() {
    return kind == Kind.COUNT || kind == Kind.SUM || kind == Kind.SUM_OR_ZERO;
  }

  /** The first aggregate, over rows that each stand for {@code weight}, if that is not null. */
  AggregateCall start(@Nullable Expr weight, Definitions inputs) {
    if (weight == null || !countsDuplicates()) {
      return call(kind, arguments, filter, inputs);
    }
    if (kind != Kind.COUNT) {
      return call(kind, List.of(times(arguments.get(0), weight)), filter, inputs);
    }
    List<Expr> counted = new ArrayList<>(Exprs.conjuncts(filter));
    arguments.forEach(argument -> counted.add(Exprs.test(Op.IS_NOT_NULL, argument)));
    return call(Kind.SUM_OR_ZERO, List.of(weight), Exprs.and(counted), inputs);
  }

  /** A later aggregate, over results that each occur {@code weight} times, if that is not null. */
  AggregateCall resume(Expr partial, @Nullable Expr weight, Definitions inputs) {
    Expr value = weight == null || !countsDuplicates() ? partial : times(partial, weight);
    return call(kind == Kind.COUNT ? Kind.SUM_OR_ZERO : kind, List.of(value), Exprs.TRUE, inputs);
  }

  private Expr times(Expr value, Expr weight) {
    return Exprs.call(
        Op.MULTIPLY, type, value, type.isFloating() ? Exprs.cast(weight, type) : weight);
  }

  private AggregateCall call(Kind function, List<Expr> values, Expr condition, Definitions inputs) {
    return new AggregateCall(
        function,
        values.stream().map(inputs::columnFor).toList(),
        condition.equals(Exprs.TRUE) ? -1 : inputs.columnFor(condition),
        List.of(),
        type);
  }
}

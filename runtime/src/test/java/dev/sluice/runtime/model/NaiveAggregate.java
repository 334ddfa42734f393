package dev.sluice.runtime.model;

import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The aggregate functions, straight from their definitions. */
public final class NaiveAggregate {
  private NaiveAggregate() {}

  public static AggregateCall call(Kind kind, Type type, Integer... arguments) {
    boolean byValue = kind.isHolistic() && kind != Kind.STRING_AGG;
    List<SortKey> order = byValue ? List.of(new SortKey(arguments[0], false, false)) : List.of();
    return new AggregateCall(kind, List.of(arguments), -1, order, type);
  }

  public static Object evaluate(AggregateCall call, List<List<Object>> input) {
    List<Integer> arguments = call.arguments();
    List<Integer> needed = call.kind().isHolistic() ? arguments.subList(0, 1) : arguments;
    List<List<Object>> rows =
        input.stream()
            .filter(row -> call.filter() < 0 || Boolean.TRUE.equals(row.get(call.filter())))
            .filter(row -> needed.stream().allMatch(c -> row.get(c) != null))
            .sorted(Rows.order(call.order()))
            .toList();
    if (call.kind() == Kind.COUNT_DISTINCT) {
      return (long) Rows.group(rows, arguments).size();
    }
    if (call.kind() == Kind.COUNT || (call.kind() == Kind.SUM_OR_ZERO && rows.isEmpty())) {
      return (long) rows.size();
    }
    if (rows.isEmpty()) {
      return null;
    }
    List<Object> values = rows.stream().map(row -> row.get(arguments.get(0))).toList();
    List<Object> others =
        rows.stream().map(row -> row.get(arguments.get(arguments.size() - 1))).toList();
    return evaluate(call, values, others);
  }

  private static Object evaluate(AggregateCall call, List<Object> values, List<Object> others) {
    int count = values.size();
    return switch (call.kind()) {
      case SUM, SUM_OR_ZERO -> divide(values, 1, call.type());
      case AVG -> divide(values, count, call.type());
      case MIN -> Collections.min(values, Rows::compare);
      case MAX -> Collections.max(values, Rows::compare);
      case ARG_MIN -> values.get(others.indexOf(Collections.min(others, Rows::compare)));
      case ARG_MAX -> values.get(others.indexOf(Collections.max(others, Rows::compare)));
      case BIT_AND -> bits(values, (a, b) -> a & b);
      case BIT_OR -> bits(values, (a, b) -> a | b);
      case BIT_XOR -> bits(values, (a, b) -> a ^ b);
      case STDDEV_POP -> Math.sqrt(deviations(values, values) / count);
      case VAR_SAMP, COVAR_SAMP -> count < 2 ? null : deviations(values, others) / (count - 1);
      case PERCENTILE_CONT -> (real(values.get((count - 1) / 2)) + real(values.get(count / 2))) / 2;
      case PERCENTILE_DISC -> values.get((count - 1) / 2);
      case MODE -> mode(values);
      case STRING_AGG -> values.stream().map(String::valueOf).collect(Collectors.joining(","));
      default -> throw new IllegalArgumentException(call.kind().name());
    };
  }

  private static Object divide(List<Object> values, int divisor, Type type) {
    if (type.isFloating()) {
      return values.stream().mapToDouble(NaiveAggregate::real).sum() / divisor;
    }
    BigDecimal quotient =
        values.stream()
            .map(value -> new BigDecimal(value.toString()))
            .reduce(BigDecimal.ZERO, BigDecimal::add)
            .divide(
                BigDecimal.valueOf(divisor),
                type.scale(),
                type.isInteger() ? RoundingMode.DOWN : RoundingMode.HALF_UP);
    return type.isInteger() ? (Object) quotient.longValueExact() : quotient;
  }

  private static Object bits(List<Object> values, BinaryOperator<Integer> operator) {
    return values.stream().map(Integer.class::cast).reduce(operator).orElseThrow();
  }

  private static Object mode(List<Object> sorted) {
    Map<Object, Integer> counts = new LinkedHashMap<>();
    sorted.forEach(value -> counts.merge(value, 1, Integer::sum));
    int most = Collections.max(counts.values());
    return counts.keySet().stream().filter(v -> counts.get(v) == most).findFirst().orElseThrow();
  }

  private static double deviations(List<Object> ys, List<Object> xs) {
    double meanY = (Double) divide(ys, ys.size(), Type.DOUBLE);
    double meanX = (Double) divide(xs, xs.size(), Type.DOUBLE);
    return IntStream.range(0, ys.size())
        .mapToDouble(i -> (real(ys.get(i)) - meanY) * (real(xs.get(i)) - meanX))
        .sum();
  }

  private static double real(Object number) {
    return ((Number) number).doubleValue();
  }
}

package dev.sluice.adapter.sql;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.ANY_VALUE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.ARG_MAX;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.ARG_MIN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.AVG;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.BIT_AND;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.BIT_OR;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.BIT_XOR;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.COUNT;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.COVAR_POP;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.COVAR_SAMP;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.EVERY;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.GROUPING;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LISTAGG;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MAX;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MIN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MODE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.PERCENTILE_CONT;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.PERCENTILE_DISC;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.REGR_COUNT;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.REGR_SXX;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.REGR_SYY;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.STDDEV;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.STDDEV_POP;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.STDDEV_SAMP;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.SUM;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.VARIANCE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.VAR_POP;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.VAR_SAMP;

import dev.sluice.rules.aggregate.AggregateOperators;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlNodeList;
import org.jspecify.annotations.Nullable;

/** An aggregate function as SQL spells it: its name, and what its arguments must be. */
record AggregateSignature(String name, SqlAggFunction function, Shape shape) {
  /** The arguments that a family of functions takes. */
  enum Shape {
    COUNT("* or a value", 0, 1),
    COUNT_DISTINCT("a value", 1, 1),
    VALUE("a value", 1, 1),
    TWO_VALUES("two values", 2, 2),
    SUMMAND("a number or an interval", 1, 1),
    NUMBER("a number", 1, 1),
    INTEGER("an integer", 1, 1),
    TWO_NUMBERS("two numbers", 2, 2),
    CONDITION("a BOOLEAN", 1, 1),
    TEXT("a value and a separator", 1, 2),
    KEYS("keys of GROUP BY", 1, 62),
    MEDIAN("a number, a date or an interval", 1, 1),
    MODE("a value", 0, 1),
    PERCENTILE("a fraction, and WITHIN GROUP (ORDER BY value)", 1, 2);

    final String description;
    final int fewest;
    final int most;

    Shape(String description, int fewest, int most) {
      this.description = description;
      this.fewest = fewest;
      this.most = most;
    }
  }

  private static final Map<String, AggregateSignature> ALL = new TreeMap<>();

  static {
    define(Shape.COUNT, COUNT);
    define(Shape.VALUE, MIN, MAX, ANY_VALUE);
    define(Shape.TWO_VALUES, ARG_MIN, ARG_MAX, extra("MIN_BY"), extra("MAX_BY"));
    define(Shape.SUMMAND, SUM, AVG);
    define(Shape.NUMBER, STDDEV, STDDEV_POP, STDDEV_SAMP, VARIANCE, VAR_POP, VAR_SAMP);
    define(Shape.TWO_NUMBERS, COVAR_POP, COVAR_SAMP, REGR_COUNT, REGR_SXX, REGR_SYY, extra("CORR"));
    for (String name : List.of("AVGX", "AVGY", "SXY", "SLOPE", "INTERCEPT", "R2")) {
      define(Shape.TWO_NUMBERS, extra("REGR_" + name));
    }
    define(Shape.CONDITION, EVERY, extra("BOOL_AND"), extra("BOOL_OR"), extra("COUNT_IF"));
    define(Shape.INTEGER, BIT_AND, BIT_OR, BIT_XOR);
    define(Shape.TEXT, LISTAGG);
    define(Shape.KEYS, GROUPING);
    define(Shape.MEDIAN, extra("MEDIAN"));
    define(Shape.MODE, MODE);
    define(Shape.PERCENTILE, PERCENTILE_CONT, PERCENTILE_DISC);
    alias(Shape.COUNT_DISTINCT, COUNT, "approx_count_distinct", "approx_distinct");
    alias(Shape.VALUE, ANY_VALUE, "arbitrary");
    alias(Shape.SUMMAND, AVG, "mean");
    alias(Shape.TEXT, LISTAGG, "string_agg", "group_concat");
    alias(Shape.KEYS, GROUPING, "grouping_id");
    alias(Shape.PERCENTILE, PERCENTILE_CONT, "quantile_cont");
    alias(
        Shape.PERCENTILE,
        PERCENTILE_DISC,
        "quantile_disc",
        "quantile",
        "approx_quantile",
        "approx_percentile");
    alias(Shape.CONDITION, extra("COUNT_IF"), "countif");
  }

  static @Nullable AggregateSignature find(String name) {
    return ALL.get(name);
  }

  static Set<String> names() {
    return ALL.keySet();
  }

  /** The call as the planner takes it: checked, cast, and with no order that does not matter. */
  Aggregates.Call apply(Aggregates.Call written, Binder binder) {
    List<RexNode> arguments = new ArrayList<>(written.arguments());
    require(arguments.size() >= shape.fewest && arguments.size() <= shape.most, arguments);
    List<Aggregates.Order> order = new ArrayList<>(written.order());
    switch (shape) {
      case TEXT -> {
        if (arguments.size() == 1) {
          arguments.add(binder.constants.text(","));
        }
      }
      case PERCENTILE -> percentile(arguments, order, binder.coercion);
      case MODE -> {
        require(arguments.size() + order.size() == 1, arguments);
        order.forEach(key -> arguments.add(key.value()));
        order.clear();
      }
      default -> {
        if (function != ANY_VALUE) {
          order.clear();
        }
      }
    }
    List<RexNode> typed =
        arguments.stream().map(a -> convert(a, written, binder.coercion)).toList();
    boolean distinct = written.distinct() || shape == Shape.COUNT_DISTINCT;
    return new Aggregates.Call(function, typed, distinct, written.filter(), order);
  }

  /** DuckDB and Trino write the value as the first argument, the standard as the order. */
  private void percentile(
      List<RexNode> arguments, List<Aggregates.Order> order, TypeUnifier coercion) {
    require(arguments.size() + order.size() == 2, arguments);
    OrderKey direction =
        order.isEmpty() ? new OrderKey(SqlNodeList.EMPTY, false, false) : order.get(0).direction();
    RexNode value = order.isEmpty() ? arguments.remove(0) : order.remove(0).value();
    Type type = TypeUnifier.typeOf(value);
    if (function == PERCENTILE_CONT) {
      require(canInterpolate(type), List.of(value));
      if (SqlTypes.isNumber(type) || type.equals(Type.DATE)) {
        type = type.equals(Type.DATE) ? Type.TIMESTAMP : Type.DOUBLE;
      }
      type = betweenMonths(type);
    }
    order.add(new Aggregates.Order(coercion.cast(value, type), direction));
    if (RexUtil.containsInputRef(arguments.get(0))) {
      throw new SluiceException(
          ErrorCode.INVALID_QUERY, "The fraction of " + name + " must be a constant");
    }
  }

  private RexNode convert(RexNode argument, Aggregates.Call call, TypeUnifier coercion) {
    Type type = TypeUnifier.typeOf(argument);
    boolean untyped = TypeUnifier.isUntyped(argument);
    return switch (shape) {
      case NUMBER, TWO_NUMBERS, PERCENTILE -> {
        require(untyped || SqlTypes.isNumber(type), call.arguments());
        yield coercion.cast(argument, Type.DOUBLE);
      }
      case SUMMAND, MEDIAN -> {
        if (shape == Shape.SUMMAND && type.equals(Type.BOOLEAN)) {
          yield coercion.cast(argument, Type.INTEGER);
        }
        boolean summable = SqlTypes.isNumber(type) || type.isInterval();
        require(
            untyped || summable || (shape == Shape.MEDIAN && canInterpolate(type)),
            call.arguments());
        Type own = shape == Shape.MEDIAN ? betweenMonths(type) : type;
        yield coercion.cast(argument, type.equals(Type.VARCHAR) ? Type.DOUBLE : own);
      }
      case INTEGER -> {
        require(type.isInteger(), call.arguments());
        yield coercion.cast(argument, type);
      }
      case CONDITION -> coercion.condition(argument, name);
      case TEXT -> coercion.cast(argument, Type.VARCHAR);
      case KEYS -> argument;
      default -> coercion.cast(argument, type);
    };
  }

  /** What lies between two numbers of months has days too. */
  private static Type betweenMonths(Type type) {
    return type.countsMonths() ? Type.INTERVAL : type;
  }

  private static boolean canInterpolate(Type type) {
    return !type.isText() && !type.equals(Type.BOOLEAN);
  }

  private void require(boolean fits, List<RexNode> arguments) {
    if (!fits) {
      throw Calls.wrongArguments(name, shape.description, arguments);
    }
  }

  private static void define(Shape shape, SqlAggFunction... functions) {
    for (SqlAggFunction function : functions) {
      alias(shape, function, function.getName().toLowerCase(Locale.ROOT));
    }
  }

  private static void alias(Shape shape, SqlAggFunction function, String... names) {
    for (String name : names) {
      ALL.put(name, new AggregateSignature(name, function, shape));
    }
  }

  private static SqlAggFunction extra(String name) {
    return (SqlAggFunction)
        AggregateOperators.ALL.stream()
            .filter(f -> f.getName().equals(name))
            .findAny()
            .orElseThrow();
  }
}

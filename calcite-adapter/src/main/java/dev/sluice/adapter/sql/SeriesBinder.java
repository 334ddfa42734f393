package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.Intervals;
import dev.sluice.adapter.parser.Nodes;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.function.ConstantFolder;
import dev.sluice.rules.function.SluiceOperatorTable;
import dev.sluice.rules.logical.LogicalRecursion;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * Binds {@code generate_series} and {@code range}, with the arguments (end), (start, end) or
 * (start, end, step). Only range leaves out its end.
 */
final class SeriesBinder {
  static final String GENERATE_SERIES = "generate_series";

  /**
   * Trino's: dates stay dates, the step is towards the end unless given, and months count from the
   * start.
   */
  private static final String SEQUENCE = "sequence";

  static final List<String> FUNCTIONS = List.of(GENERATE_SERIES, "range", SEQUENCE);

  private final Binder binder;
  private final TypeUnifier coercion;
  private final String function;

  SeriesBinder(Binder binder, String function) {
    this.binder = binder;
    this.coercion = binder.coercion;
    this.function = function;
  }

  Rows bind(List<SqlNode> nodes, Environment environment) {
    From oneRow = FromBinder.oneRow(binder);
    ExpressionBinder expressions = ExpressionBinder.over(binder, environment, oneRow, function);
    List<SqlNode> written = new ArrayList<>(nodes);
    String stepText = nodes.size() == 3 ? Nodes.textOf(nodes.get(2)) : null;
    if (stepText != null) {
      written.set(2, Intervals.literal(stepText, null, nodes.get(2).getParserPosition()));
    }
    List<RexNode> given = new ArrayList<>(expressions.bindAll(written));
    given.replaceAll(coercion::deliver);
    if (function.equals(SEQUENCE) && given.size() == 2) {
      given.add(stepTowards(given.get(0), given.get(1)));
    }
    List<RexNode> arguments = typed(given);
    if (arguments.get(2) instanceof RexLiteral step && isZero(step)) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "The step of a series cannot be zero");
    }
    if (arguments.stream().allMatch(SeriesBinder::isIntegerLiteral)) {
      long[] n = arguments.stream().mapToLong(RexLiteral::longValue).toArray();
      return binder.tables.scan(new Series(function, n[0], n[1], n[2], includesEnd()));
    }
    List<RexNode> first = new ArrayList<>(arguments);
    first.add(coercion.cast(binder.constants.exact(BigDecimal.ZERO), Type.BIGINT));
    first.add(arguments.get(0));
    List<String> names = List.of(function, "end", "step", "position", "start");
    Rows rows = recursion(oneRow.rows().project(first, names, expressions.variables()));
    return function.equals(SEQUENCE) && TypeUnifier.typeOf(given.get(0)).equals(Type.DATE)
        ? rows.project(List.of(coercion.cast(rows.column(0), Type.DATE)), rows.names(), Set.of())
        : rows;
  }

  private RexNode stepTowards(RexNode start, RexNode end) {
    Calls calls = new Calls(binder);
    RexNode sign =
        calls.call(
            "if",
            List.of(
                precedes(end, start, false),
                binder.constants.exact(BigDecimal.ONE.negate()),
                binder.constants.exact(BigDecimal.ONE)));
    return TypeUnifier.typeOf(start).equals(Type.DATE)
        ? calls.call("to_days", List.of(sign))
        : sign;
  }

  /** The start, the end and the step, with the first two of one type. */
  private List<RexNode> typed(List<RexNode> written) {
    List<RexNode> arguments = new ArrayList<>(written);
    if (arguments.size() == 1) {
      arguments.add(0, binder.constants.exact(BigDecimal.ZERO));
    }
    if (arguments.size() == 2) {
      arguments.add(binder.constants.exact(BigDecimal.ONE));
    }
    boolean inTime = arguments.size() == 3 && TypeUnifier.typeOf(arguments.get(2)).isInterval();
    RelDataType shared =
        coercion.commonType(inTime ? arguments.subList(0, 2) : arguments, function);
    Type common = shared == null ? null : SluiceTypes.toRuntime(shared);
    Type least = inTime ? Type.TIMESTAMP : Type.BIGINT;
    Type type =
        common == null || common.equals(Type.VARCHAR) ? least : SqlTypes.common(common, least);
    if (type == null || arguments.size() != 3) {
      throw Calls.wrongArguments(
          function, "up to three numbers, or two dates and an interval", written);
    }
    RexNode step = arguments.get(2);
    return Stream.of(
            coercion.cast(arguments.get(0), type),
            coercion.cast(arguments.get(1), type),
            inTime ? step : coercion.cast(step, type))
        .map(argument -> ConstantFolder.fold(binder.rex, argument))
        .toList();
  }

  /** Each value is the last plus the step, as in PostgreSQL: 31 January, 29 February, 29 March. */
  private Rows recursion(Rows first) {
    int id = binder.cluster.createCorrel().getId();
    Rows last = WithBinder.workTable(binder, first, id);
    RexNode position = plus(last.column(3), binder.constants.exact(BigDecimal.ONE));
    List<RexNode> values =
        List.of(next(last), last.column(1), last.column(2), position, last.column(4));
    Rows next = last.project(values, last.names(), Set.of());
    RelNode all = new LogicalRecursion(beforeEnd(first).rel(), beforeEnd(next).rel(), id, false);
    return first.with(LogicalSort.create(all, RelCollations.of(3), null, null)).first(1);
  }

  private RexNode next(Rows rows) {
    if (!function.equals(SEQUENCE)) {
      return plus(rows.column(0), rows.column(2));
    }
    SqlOperator times = SluiceOperatorTable.arithmetic(SqlStdOperatorTable.MULTIPLY);
    RexNode steps = plus(rows.column(3), binder.constants.exact(BigDecimal.ONE));
    return plus(rows.column(4), new Calls(binder).call(times, List.of(rows.column(2), steps)));
  }

  /** The sum, in the type of the first value. */
  private RexNode plus(RexNode value, RexNode step) {
    SqlOperator plus = SluiceOperatorTable.arithmetic(SqlStdOperatorTable.PLUS);
    return coercion.cast(
        new Calls(binder).call(plus, List.of(value, step)), TypeUnifier.typeOf(value));
  }

  /** A row is in the series if the step leads from it towards the end. */
  private Rows beforeEnd(Rows rows) {
    RexNode value = rows.column(0);
    RexNode end = rows.column(1);
    RexNode next = next(rows);
    RexNode rising =
        RexUtil.composeConjunction(
            binder.rex, List.of(precedes(value, next, false), precedes(value, end, includesEnd())));
    RexNode falling =
        RexUtil.composeConjunction(
            binder.rex, List.of(precedes(next, value, false), precedes(end, value, includesEnd())));
    return rows.filter(RexUtil.composeDisjunction(binder.rex, List.of(rising, falling)), Set.of());
  }

  private RexNode precedes(RexNode a, RexNode b, boolean orEquals) {
    return coercion.compare(
        orEquals ? SqlStdOperatorTable.LESS_THAN_OR_EQUAL : SqlStdOperatorTable.LESS_THAN, a, b);
  }

  private boolean includesEnd() {
    return !function.equals("range");
  }

  private static boolean isZero(RexLiteral step) {
    return step.getValue() instanceof Number number && number.doubleValue() == 0;
  }

  private static boolean isIntegerLiteral(RexNode node) {
    return node instanceof RexLiteral literal
        && !literal.isNull()
        && TypeUnifier.typeOf(node).isInteger();
  }
}

package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.ErrorCode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/** Spells out the functions that are short for a CASE, or for other aggregate functions. */
public final class Shorthands {
  /** Their names, which the binder never meets as calls unless they are used wrongly. */
  public static final Set<String> NAMES =
      Set.of("first", "last", "geomean", "geometric_mean", "make_interval");

  private static final List<String> INTERVAL_UNITS =
      List.of("years", "months", "weeks", "days", "hours", "mins", "secs");

  private Shorthands() {}

  /** What a call stands for, with its FILTER and OVER if it has them. */
  public static SqlNode expand(SqlCall call, @Nullable SqlNode filter, @Nullable SqlNode window) {
    FunctionCall written = FunctionCall.of(call).filtered(filter).over(window);
    SqlNode meaning =
        switch (written.name()) {
          case "if" -> choice(written);
          case "first", "last" -> firstOrLast(written);
          case "geomean", "geometric_mean" -> geometricMean(written);
          case "make_interval" -> interval(written);
          default -> ArrayIdioms.consume(written);
        };
    return meaning == null ? written.toNode() : Nodes.named(written.name(), meaning);
  }

  /** As a CASE, a sub-query in the branch that is not taken cannot fail. */
  private static @Nullable SqlNode choice(FunctionCall call) {
    List<SqlNode> arguments = call.arguments();
    return call.isPlain() && (arguments.size() == 2 || arguments.size() == 3)
        ? Nodes.when(
            arguments.get(0), arguments.get(1), arguments.size() == 3 ? arguments.get(2) : null)
        : null;
  }

  static SqlNode firstOrLast(FunctionCall call) {
    if (call.window() != null) {
      return call.renamed(call.name() + "_value").toNode();
    }
    if (call.order().isEmpty() || call.arguments().size() != 1) {
      throw SqlError.at(
          call.pos(),
          ErrorCode.INVALID_QUERY,
          "Rows have no order of their own: write %s(value ORDER BY ...), or any_value(value)"
              .formatted(call.name()));
    }
    FunctionCall pick =
        call.renamed("any_value")
            .ordered(call.name().equals("last") ? Nodes.reversed(call.order()) : call.order());
    // any_value passes over NULLs, so ask first whether the first value is one.
    SqlNode present =
        Nodes.call(SqlStdOperatorTable.IS_NOT_NULL, call.pos(), call.arguments().get(0));
    return Nodes.when(pick.with(List.of(present)).toNode(), pick.toNode(), null);
  }

  private static SqlNode geometricMean(FunctionCall call) {
    SqlNode logarithm = Nodes.function("ln", call.pos(), call.arguments());
    return Nodes.function("exp", call.pos(), call.renamed("avg").with(List.of(logarithm)).toNode());
  }

  /** Each argument counts the unit that it names, or else the one of its position. */
  private static SqlNode interval(FunctionCall call) {
    SqlNode sum = null;
    for (int i = 0; i < call.arguments().size(); i++) {
      SqlNode count = call.arguments().get(i);
      String unit = i < INTERVAL_UNITS.size() ? INTERVAL_UNITS.get(i) : "";
      if (count instanceof SqlCall named && Syntax.is(named, Syntax.ARGUMENT)) {
        unit = String.valueOf(Nodes.textOf(named.operand(0))).toLowerCase(Locale.ROOT);
        count = named.operand(1);
      }
      if (!INTERVAL_UNITS.contains(unit)) {
        throw SqlError.invalid(count, "make_interval takes " + String.join(", ", INTERVAL_UNITS));
      }
      // A zero must not give it a wider type.
      if (!(count instanceof SqlNumericLiteral number
          && number.getValueAs(BigDecimal.class).signum() == 0)) {
        SqlNode part =
            Nodes.call(
                SqlStdOperatorTable.MULTIPLY,
                call.pos(),
                count,
                Intervals.literal("1", unit, call.pos()));
        sum = sum == null ? part : Nodes.call(SqlStdOperatorTable.PLUS, call.pos(), sum, part);
      }
    }
    return sum == null ? Intervals.literal("0", "days", call.pos()) : sum;
  }
}

package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.expr.cast.IntervalText;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Builds interval literals, whose text {@link IntervalText} reads.
 *
 * <p>An interval value counts either months or microseconds. A literal that has both is the sum of
 * two, and adding it to a date adds first one, then the other.
 */
public final class Intervals {
  private static final Pattern DATE = Pattern.compile("\\s*\\d{4,}-\\d\\d?-\\d");

  private Intervals() {}

  /** Whether a word after a literal is its unit. An abbreviation, such as d, is an alias there. */
  public static boolean isUnit(String word) {
    DatePart part = DatePart.find(word);
    return part != null
        && part.isUnit()
        && word.regionMatches(true, 0, part.name(), 0, part.name().length());
  }

  /** Whether a text beside a date or time is one too, and not an interval. */
  public static boolean startsWithDate(String text) {
    return DATE.matcher(text).lookingAt();
  }

  /**
   * Whether a text is put together as in {@code n || ' months'}, which tells its type of interval.
   */
  static boolean endsInMonths(SqlNode text) {
    boolean joins =
        text instanceof SqlCall call
            && call.operandCount() > 0
            && call.getOperator().getName().matches("(?i)\\|\\||concat");
    String end = joins ? Nodes.textOf(Util.last(((SqlCall) text).getOperandList())) : null;
    DatePart unit = end == null ? null : DatePart.find(end.strip());
    return unit != null && unit.months() > 0;
  }

  /** The type INTERVAL with this first unit. */
  public static TypeSpec type(String unit, SqlParserPos pos) {
    Type type = unit(unit, pos).months() > 0 ? Type.INTERVAL_MONTHS : Type.INTERVAL_MICROS;
    return new TypeSpec("interval", type, List.of(), pos);
  }

  /**
   * The interval that a text spells.
   *
   * @param qualifier the first unit after the text, if there is one
   */
  public static SqlNode literal(String text, @Nullable String qualifier, SqlParserPos pos) {
    DatePart unit = qualifier == null ? null : unit(qualifier, pos);
    IntervalText interval = IntervalText.parse(text, unit);
    if (interval == null) {
      throw SqlError.at(
          pos,
          ErrorCode.INVALID_CAST,
          "Cannot read '" + text + "' as an interval; write it like '3 days' or '1 hour 30 min'");
    }
    try {
      return toNode(interval.months(), interval.micros(), unit != null && unit.months() > 0, pos);
    } catch (SluiceException e) {
      throw SqlError.at(pos, e.code(), e.getMessage());
    }
  }

  /** {@code left + right} or {@code left - right}, where either may be a literal of two parts. */
  public static SqlNode add(SqlOperator operator, SqlNode left, SqlNode right) {
    if (hasTwoParts(right)) {
      SqlCall parts = (SqlCall) right;
      return add(operator, add(operator, left, parts.operand(0)), parts.operand(1));
    }
    if (hasTwoParts(left) && operator.kind == SqlKind.PLUS) {
      return add(operator, right, left);
    }
    return Nodes.call(operator, left.getParserPosition(), left, right);
  }

  private static boolean hasTwoParts(SqlNode node) {
    return node.getKind() == SqlKind.PLUS
        && Syntax.is(((SqlCall) node).operand(0), Syntax.MONTHS)
        && Syntax.is(((SqlCall) node).operand(1), Syntax.MICROS);
  }

  private static DatePart unit(String word, SqlParserPos pos) {
    DatePart unit = DatePart.find(word);
    if (unit == null || !unit.isUnit()) {
      throw SqlError.at(pos, ErrorCode.SYNTAX, word + " is not a unit of time");
    }
    return unit;
  }

  private static SqlNode toNode(long months, long micros, boolean zeroIsMonths, SqlParserPos pos) {
    SqlNode monthPart = part(Syntax.MONTHS, months, pos);
    SqlNode microPart = part(Syntax.MICROS, micros, pos);
    if (months != 0 && micros != 0) {
      return Nodes.call(SqlStdOperatorTable.PLUS, pos, monthPart, microPart);
    }
    return months != 0 || (micros == 0 && zeroIsMonths) ? monthPart : microPart;
  }

  private static SqlNode part(SqlOperator kind, long count, SqlParserPos pos) {
    return Nodes.call(kind, pos, SqlLiteral.createExactNumeric(Long.toString(count), pos));
  }
}

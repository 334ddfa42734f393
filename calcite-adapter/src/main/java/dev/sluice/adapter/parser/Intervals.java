package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.expr.cast.IntervalText;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Builds interval literals, whose text {@link IntervalText} reads, in the simplest type that holds
 * them.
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

  /** The type INTERVAL with this first unit. */
  public static TypeSpec type(String unit, SqlParserPos pos) {
    Type type = unit(unit, pos).months() > 0 ? Type.INTERVAL_MONTHS : Type.INTERVAL_DAY_TIME;
    return new TypeSpec("interval", type, List.of(), pos);
  }

  /**
   * The interval that a text spells.
   *
   * @param qualifier the first unit after the text, if there is one
   */
  public static SqlNode literal(String text, @Nullable String qualifier, SqlParserPos pos) {
    DatePart unit = qualifier == null ? null : unit(qualifier, pos);
    Interval interval;
    try {
      interval = IntervalText.parse(text, unit);
    } catch (SluiceException e) {
      throw SqlError.at(pos, e.code(), e.getMessage());
    }
    if (interval == null) {
      throw SqlError.at(
          pos,
          ErrorCode.INVALID_CAST,
          "Cannot read '" + text + "' as an interval; write it like '3 days' or '1 hour 30 min'");
    }
    boolean inMonths = unit != null && unit.months() > 0 && interval.isWholeMonths();
    Type type = inMonths ? Type.INTERVAL_MONTHS : interval.narrowestType();
    return Nodes.call(
        Syntax.INTERVAL,
        pos,
        Nodes.text(type.kind().name(), pos),
        number(interval.months(), pos),
        number(interval.days(), pos),
        number(interval.micros(), pos));
  }

  /** The value of a {@link #literal}. */
  public static Interval valueOf(SqlCall literal) {
    long[] fields = new long[3];
    Arrays.setAll(fields, i -> literal.<SqlLiteral>operand(i + 1).getValueAs(Long.class));
    return Interval.of(fields[0], fields[1], fields[2]);
  }

  /** The type of a {@link #literal}. */
  public static Type typeOf(SqlCall literal) {
    return new Type(
        Type.Kind.valueOf(Objects.requireNonNull(Nodes.textOf(literal.operand(0)))), 0, 0);
  }

  private static DatePart unit(String word, SqlParserPos pos) {
    DatePart unit = DatePart.find(word);
    if (unit == null || !unit.isUnit()) {
      throw SqlError.at(pos, ErrorCode.SYNTAX, word + " is not a unit of time");
    }
    return unit;
  }

  private static SqlNode number(long count, SqlParserPos pos) {
    return SqlLiteral.createExactNumeric(Long.toString(count), pos);
  }
}

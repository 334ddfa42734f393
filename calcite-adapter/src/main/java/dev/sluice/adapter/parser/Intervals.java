package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Reads interval literals: the standard's {@code '1-6' YEAR TO MONTH} and {@code '2 12:30' DAY TO
 * MINUTE}, and PostgreSQL's {@code '1 month 2 days'}.
 *
 * <p>An interval value counts either months or microseconds. A literal that has both is the sum of
 * two, and adding it to a date adds first one, then the other.
 */
public final class Intervals {
  private record Unit(long months, long micros) {}

  private static final long SECOND = 1_000_000;
  private static final long MINUTE = 60 * SECOND;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;

  /** As in PostgreSQL, the fraction of a month is counted in days of a 30-day month. */
  private static final long MONTH_FRACTION = 30 * DAY;

  private static final Map<String, Unit> UNITS = new HashMap<>();
  private static final Map<String, Unit> ABBREVIATIONS = new HashMap<>();

  private static final Pattern DATE = Pattern.compile("\\s*\\d{4,}-\\d\\d?-\\d");

  private static final Pattern PART =
      Pattern.compile(
          "\\G\\s*(?<sign>[-+]?)\\s*(?:"
              + "(?<years>\\d{1,9})-(?<months>\\d{1,9})"
              + "|(?<clock>\\d{1,12}:\\d{1,2}(?::\\d{1,2})?(?:\\.\\d{1,9})?)"
              + "|(?<number>\\d{1,19}(?:\\.\\d{0,19})?|\\.\\d{1,19})\\s*(?<unit>[a-z]*)),?");

  static {
    unit(1200, 0, "century centuries", "");
    unit(120, 0, "decade decades", "");
    unit(12, 0, "year years", "y yr yrs");
    unit(3, 0, "quarter quarters", "");
    unit(1, 0, "month months", "mon mons");
    unit(0, 7 * DAY, "week weeks", "w");
    unit(0, DAY, "day days", "d");
    unit(0, HOUR, "hour hours", "h hr hrs");
    unit(0, MINUTE, "minute minutes", "m min mins");
    unit(0, SECOND, "second seconds", "s sec secs");
    unit(0, 1000, "millisecond milliseconds", "ms msec msecs");
    unit(0, 1, "microsecond microseconds", "us usec usecs");
  }

  private BigDecimal months = BigDecimal.ZERO;
  private BigDecimal micros = BigDecimal.ZERO;

  private Intervals() {}

  private static void unit(long months, long micros, String names, String abbreviations) {
    Unit unit = new Unit(months, micros);
    for (String name : names.split(" ")) {
      UNITS.put(name, unit);
    }
    for (String abbreviation : abbreviations.split(" ")) {
      ABBREVIATIONS.put(abbreviation, unit);
    }
  }

  public static boolean isUnit(String word) {
    return UNITS.containsKey(word.toLowerCase(Locale.ROOT));
  }

  /** Whether a text beside a date or time is one too, and not an interval. */
  public static boolean startsWithDate(String text) {
    return DATE.matcher(text).lookingAt();
  }

  /** The type INTERVAL with this first unit. */
  public static TypeSpec type(String unit, SqlParserPos pos) {
    Type type = unit(unit, pos).months > 0 ? Type.INTERVAL_MONTHS : Type.INTERVAL_MICROS;
    return new TypeSpec("interval", type, List.of(), pos);
  }

  /**
   * The interval that a text spells.
   *
   * @param qualifier the first unit after the text, if there is one
   */
  public static SqlNode literal(String text, @Nullable String qualifier, SqlParserPos pos) {
    Unit unit = qualifier == null ? null : unit(qualifier, pos);
    Intervals sum = new Intervals();
    if (!sum.read(text.strip().toLowerCase(Locale.ROOT), unit)) {
      throw SqlError.at(
          pos,
          ErrorCode.INVALID_CAST,
          "Cannot read '" + text + "' as an interval; write it like '3 days' or '1 hour 30 min'");
    }
    try {
      return sum.toNode(unit != null && unit.months > 0, pos);
    } catch (ArithmeticException e) {
      throw SqlError.at(pos, ErrorCode.OVERFLOW, "The interval '" + text + "' is out of range");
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

  private static Unit unit(String word, SqlParserPos pos) {
    Unit unit = UNITS.get(word.toLowerCase(Locale.ROOT));
    if (unit == null) {
      throw SqlError.at(pos, ErrorCode.SYNTAX, word + " is not a unit of time");
    }
    return unit;
  }

  /** Adds up the parts of a text; false if it is no interval. */
  private boolean read(String text, @Nullable Unit qualifier) {
    boolean ago = text.endsWith(" ago");
    // In the standard's form, a sign at the start is the sign of every field.
    boolean negated = qualifier != null && text.startsWith("-");
    String parts = text.substring(negated ? 1 : 0, text.length() - (ago ? " ago".length() : 0));
    Matcher part = PART.matcher(parts);
    int end = 0;
    while (part.find()) {
      end = part.end();
      boolean negative = part.group("sign").equals("-") ^ ago ^ negated;
      if (!readPart(part, negative, qualifier, end == parts.length())) {
        return false;
      }
    }
    return end > 0 && end == parts.length();
  }

  private boolean readPart(Matcher part, boolean negative, @Nullable Unit qualifier, boolean last) {
    if (part.group("years") != null) {
      add(part.group("years"), negative, new Unit(12, 0));
      add(part.group("months"), negative, new Unit(1, 0));
    } else if (part.group("clock") != null) {
      long micros = qualifier != null && qualifier.micros == MINUTE ? MINUTE : HOUR;
      for (String field : part.group("clock").split(":")) {
        add(field, negative, new Unit(0, micros));
        micros /= 60;
      }
    } else {
      String name = part.group("unit");
      Unit unit =
          name.isEmpty()
              ? impliedUnit(qualifier, part.start() == 0, last)
              : UNITS.getOrDefault(name, ABBREVIATIONS.get(name));
      if (unit == null) {
        return false;
      }
      add(part.group("number"), negative, unit);
    }
    return true;
  }

  /** A bare number is days if a time follows it, and is hours in {@code '2 12' DAY TO HOUR}. */
  private static Unit impliedUnit(@Nullable Unit qualifier, boolean first, boolean last) {
    if (qualifier != null) {
      return first ? qualifier : new Unit(0, HOUR);
    }
    return new Unit(0, last ? SECOND : DAY);
  }

  private void add(String number, boolean negative, Unit unit) {
    BigDecimal amount = negative ? new BigDecimal(number).negate() : new BigDecimal(number);
    months = months.add(amount.multiply(BigDecimal.valueOf(unit.months)));
    micros = micros.add(amount.multiply(BigDecimal.valueOf(unit.micros)));
  }

  private SqlNode toNode(boolean zeroIsMonths, SqlParserPos pos) {
    BigDecimal wholeMonths = months.setScale(0, RoundingMode.DOWN);
    BigDecimal rest = months.subtract(wholeMonths).multiply(BigDecimal.valueOf(MONTH_FRACTION));
    int monthCount = wholeMonths.intValueExact();
    long microCount = micros.add(rest).setScale(0, RoundingMode.HALF_UP).longValueExact();
    SqlNode monthPart = part(Syntax.MONTHS, monthCount, pos);
    SqlNode microPart = part(Syntax.MICROS, microCount, pos);
    if (monthCount != 0 && microCount != 0) {
      return Nodes.call(SqlStdOperatorTable.PLUS, pos, monthPart, microPart);
    }
    return monthCount != 0 || (microCount == 0 && zeroIsMonths) ? monthPart : microPart;
  }

  private static SqlNode part(SqlOperator kind, long count, SqlParserPos pos) {
    return Nodes.call(kind, pos, SqlLiteral.createExactNumeric(Long.toString(count), pos));
  }
}

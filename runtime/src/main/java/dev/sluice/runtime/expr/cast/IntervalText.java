package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads intervals: the standard's {@code '1-6' YEAR TO MONTH} and {@code '2 12:30' DAY TO MINUTE},
 * and PostgreSQL's {@code '1 month 2 days ago'}. A text may have both months and microseconds,
 * though no one type holds both.
 */
public final class IntervalText {
  /** As in PostgreSQL, the fraction of a month is counted in days of a 30-day month. */
  private static final BigDecimal MICROS_PER_MONTH = BigDecimal.valueOf(30 * Micros.DAY);

  private static final Pattern TERM =
      Pattern.compile(
          "\\G\\s*+(?<sign>[-+]?)\\s*+(?:"
              + "(?<years>\\d{1,9})-(?<months>\\d{1,9})"
              + "|(?<clock>\\d{1,12}:\\d{1,2}(?::\\d{1,2})?(?:\\.\\d{1,9})?)"
              + "|(?<number>\\d{1,19}+(?:\\.\\d{0,19})?|\\.\\d{1,19})\\s*(?<unit>[a-z]*)),?");

  private final @Nullable DatePart qualifier;
  private BigDecimal months = BigDecimal.ZERO;
  private BigDecimal micros = BigDecimal.ZERO;

  private IntervalText(@Nullable DatePart qualifier) {
    this.qualifier = qualifier;
  }

  /**
   * The interval that a text spells, or null if it spells none.
   *
   * @param qualifier the first unit after a literal's text, if there is one
   */
  public static @Nullable IntervalText parse(String text, @Nullable DatePart qualifier) {
    IntervalText sum = new IntervalText(qualifier);
    return sum.read(text.strip().toLowerCase(Locale.ROOT)) ? sum : null;
  }

  /** The whole months. Fails if they are out of range. */
  public long months() {
    return word(months.setScale(0, RoundingMode.DOWN), Type.INTERVAL_MONTHS);
  }

  /** All but the whole months. Fails if that is out of range. */
  public long micros() {
    BigDecimal fraction = months.remainder(BigDecimal.ONE).multiply(MICROS_PER_MONTH);
    return word(micros.add(fraction), Type.INTERVAL_MICROS);
  }

  /** The word for a text; fails with IllegalArgumentException if it spells no interval. */
  static long word(String text, Type type) {
    IntervalText interval = parse(text, null);
    if (interval == null) {
      throw new IllegalArgumentException(text);
    }
    boolean inMonths = type.kind() == Type.Kind.INTERVAL_MONTHS;
    if ((inMonths ? interval.micros() : interval.months()) != 0) {
      throw new SluiceException(
          ErrorCode.INVALID_CAST,
          "%s cannot hold the %s in %s"
              .formatted(type, inMonths ? "days or time" : "months", TextParser.quote(text)));
    }
    return inMonths ? interval.months() : interval.micros();
  }

  private static long word(BigDecimal count, Type type) {
    BigInteger whole = count.setScale(0, RoundingMode.HALF_UP).toBigInteger();
    if (whole.bitLength() >= Long.SIZE || !Exact.isWord(type, whole.longValue())) {
      throw Exact.outOfRange("The interval", type);
    }
    return whole.longValue();
  }

  private boolean read(String text) {
    boolean ago = text.endsWith(" ago");
    // In the standard's form, a sign at the start is the sign of every field.
    boolean negated = qualifier != null && text.startsWith("-");
    String terms = text.substring(negated ? 1 : 0, text.length() - (ago ? " ago".length() : 0));
    Matcher term = TERM.matcher(terms);
    int end = 0;
    while (term.find()) {
      end = term.end();
      if (!readTerm(term, term.group("sign").equals("-") ^ ago ^ negated, end == terms.length())) {
        return false;
      }
    }
    return end > 0 && end == terms.length();
  }

  private boolean readTerm(Matcher term, boolean negative, boolean last) {
    if (term.group("years") != null) {
      add(term.group("years"), negative, DatePart.YEAR);
      add(term.group("months"), negative, DatePart.MONTH);
      return true;
    }
    if (term.group("clock") != null) {
      String[] fields = term.group("clock").split(":", -1);
      boolean noHours =
          fields.length == 2 && (qualifier == DatePart.MINUTE || fields[1].contains("."));
      List<DatePart> units = List.of(DatePart.HOUR, DatePart.MINUTE, DatePart.SECOND);
      for (int i = 0; i < fields.length; i++) {
        add(fields[i], negative, units.get(noHours ? i + 1 : i));
      }
      return true;
    }
    String name = term.group("unit");
    DatePart unit = name.isEmpty() ? impliedUnit(term.start() == 0, last) : DatePart.find(name);
    if (unit == null || !unit.isUnit()) {
      return false;
    }
    add(term.group("number"), negative, unit);
    return true;
  }

  /** A bare number is days if a time follows it, and is hours in {@code '2 12' DAY TO HOUR}. */
  private DatePart impliedUnit(boolean first, boolean last) {
    if (qualifier != null) {
      return first ? qualifier : DatePart.HOUR;
    }
    return last ? DatePart.SECOND : DatePart.DAY;
  }

  private void add(String number, boolean negative, DatePart unit) {
    BigDecimal amount = negative ? new BigDecimal(number).negate() : new BigDecimal(number);
    months = months.add(amount.multiply(BigDecimal.valueOf(unit.months())));
    micros = micros.add(amount.multiply(BigDecimal.valueOf(unit.micros())));
  }
}

package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads intervals: the standard's {@code '1-6' YEAR TO MONTH} and {@code '2 12:30' DAY TO MINUTE},
 * PostgreSQL's {@code '1 month 2 days ago'}, and ISO 8601's {@code 'P1M2DT3H'}.
 */
public final class IntervalText {
  private static final Pattern ISO =
      Pattern.compile("p(?=.)((?:[-+.\\d]++[ymwd]){0,4})(?:t((?:[-+.\\d]++[hms]){1,3}))?");

  private static final Pattern TERM =
      Pattern.compile(
          "\\G\\s*+(?<sign>[-+]?)\\s*+(?:"
              + "(?<years>\\d{1,9})-(?<months>\\d{1,9})"
              + "|(?<clock>\\d{1,12}:\\d{1,2}(?::\\d{1,2})?(?:\\.\\d{1,9})?)"
              + "|(?<number>\\d{1,19}+(?:\\.\\d{0,19})?|\\.\\d{1,19})\\s*(?<unit>[a-z]*)),?");

  private final @Nullable DatePart qualifier;
  private BigDecimal months = BigDecimal.ZERO;
  private BigDecimal days = BigDecimal.ZERO;
  private BigDecimal micros = BigDecimal.ZERO;

  private IntervalText(@Nullable DatePart qualifier) {
    this.qualifier = qualifier;
  }

  /**
   * The interval that a text spells, or null if it spells none. Fails if it is out of range.
   *
   * @param qualifier the first unit after a literal's text, if there is one
   */
  public static @Nullable Interval parse(String text, @Nullable DatePart qualifier) {
    String terms = text.strip().toLowerCase(Locale.ROOT);
    Matcher iso = ISO.matcher(terms);
    if (iso.matches()) {
      terms = iso.group(1).replace("m", "mon") + Objects.requireNonNullElse(iso.group(2), "");
    }
    IntervalText sum = new IntervalText(qualifier);
    return sum.read(terms.startsWith("@") ? terms.substring(1) : terms)
        ? Interval.of(whole(sum.months), whole(sum.days), whole(sum.micros))
        : null;
  }

  /** The word for a text; fails with IllegalArgumentException if it spells no interval. */
  static long word(String text, Type type, Heap heap) {
    Interval interval = parse(text, null);
    if (interval == null) {
      throw new IllegalArgumentException(text);
    }
    return interval.word(type, heap);
  }

  private static long whole(BigDecimal count) {
    BigInteger whole = count.setScale(0, RoundingMode.HALF_UP).toBigInteger();
    if (whole.bitLength() >= Long.SIZE) {
      throw Interval.outOfRange();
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

  /**
   * As in PostgreSQL, a fraction goes on to the next field, but that of a year is rounded to
   * months.
   */
  private void add(String number, boolean negative, DatePart unit) {
    BigDecimal amount = negative ? new BigDecimal(number).negate() : new BigDecimal(number);
    BigDecimal inMonths = amount.multiply(BigDecimal.valueOf(unit.months()));
    if (unit.months() >= DatePart.YEAR.months()) {
      inMonths = inMonths.setScale(0, RoundingMode.HALF_EVEN);
    }
    BigDecimal inDays =
        fraction(inMonths, Interval.DAYS_PER_MONTH)
            .add(amount.multiply(BigDecimal.valueOf(unit.micros() / Micros.DAY)));
    months = months.add(inMonths.setScale(0, RoundingMode.DOWN));
    days = days.add(inDays.setScale(0, RoundingMode.DOWN));
    micros =
        micros
            .add(fraction(inDays, Micros.DAY))
            .add(amount.multiply(BigDecimal.valueOf(unit.micros() % Micros.DAY)));
  }

  private static BigDecimal fraction(BigDecimal count, long parts) {
    return count.remainder(BigDecimal.ONE).multiply(BigDecimal.valueOf(parts));
  }
}

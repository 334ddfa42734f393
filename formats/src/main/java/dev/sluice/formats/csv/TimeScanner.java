package dev.sluice.formats.csv;

import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Type;
import java.nio.charset.StandardCharsets;
import java.time.Month;
import java.time.Year;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Reads a field as a date, a time of day or both, and keeps the parts until the next one. Dates
 * need four-digit years and may be spelled 2024-03-01, 2024/3/1, 01.03.2024, 1-Mar-2024, March 1,
 * 2024, or 1/3/2024 in the order that this scanner was made for.
 */
final class TimeScanner {

  private static final long MICROS_PER_SECOND = 1_000_000;
  private static final int BAD = -1;
  private static final long ISO_HEAD = Digits.word("0000-00-");
  private static final long ISO_TAIL = Digits.word("00-00-00");
  private static final long ISO_CLOCK = Digits.word("00:00:00");
  private static final List<String> MONTHS =
      Arrays.stream(Month.values()).map(month -> month.name().toLowerCase(Locale.ROOT)).toList();

  private final boolean dayFirst;
  private final List<DatePattern> patterns;
  private long at;
  private long end;
  private int digitCount;
  private boolean neutral;
  private boolean hasDate;
  private boolean hasTime;
  private boolean hasZone;
  private long epochDay;

  /** The sign of the infinity that was read, or 0. */
  private int infinity;

  /** From midnight; with a zone, from midnight UTC, so it may lie outside the day. */
  private long micros;

  /** A scanner that tries the stated patterns first, and then only dates that start with a year. */
  TimeScanner(boolean dayFirst, List<DatePattern> patterns) {
    this.dayFirst = dayFirst;
    this.patterns = patterns;
  }

  boolean scan(long address, int length) {
    return scanIso(address, length) || scanAny(address, length);
  }

  /** Reads only the commonest spellings, 2024-03-01 and 2024-03-01 14:30:05, a word at a time. */
  boolean scanIso(long address, int length) {
    if ((length != 10 && length != 19) || !patterns.isEmpty()) {
      return false;
    }
    long head = Memory.getLong(address);
    long tail = Memory.getLong(address + 2);
    if (Digits.pattern(head) != ISO_HEAD || Digits.pattern(tail) != ISO_TAIL) {
      return false;
    }
    neutral = true;
    infinity = 0;
    hasDate = true;
    hasTime = length == 19;
    hasZone = false;
    micros = 0;
    int year = 100 * Digits.pair(head, 0) + Digits.pair(head, 2);
    return setDate(year, Digits.pair(head, 5), Digits.pair(tail, 6))
        && (!hasTime || readIsoTime(Memory.getByte(address + 10), Memory.getLong(address + 11)));
  }

  private boolean readIsoTime(byte separator, long clock) {
    int hour = Digits.pair(clock, 0);
    int minute = Digits.pair(clock, 3);
    int second = Digits.pair(clock, 6);
    micros = ((hour * 60L + minute) * 60 + second) * MICROS_PER_SECOND;
    return (separator == ' ' || separator == 'T')
        && Digits.pattern(clock) == ISO_CLOCK
        && hour < 24
        && minute < 60
        && second < 60;
  }

  private boolean scanAny(long address, int length) {
    at = address;
    end = address + length;
    neutral = true;
    hasTime = false;
    hasZone = false;
    epochDay = 0;
    micros = 0;
    int sign = peek() == '-' ? -1 : 1;
    infinity = Ascii.equalsLower(sign < 0 ? at + 1 : at, end, "infinity") ? sign : 0;
    if (infinity != 0) {
      hasDate = true;
      return true;
    }
    if (!patterns.isEmpty() && readPattern()) {
      return true;
    }
    hasDate = length < 3 || (Memory.getByte(at + 1) != ':' && Memory.getByte(at + 2) != ':');
    if (!hasDate) {
      return readTime(true) && at == end;
    }
    if (!readDate()) {
      return false;
    }
    if (at == end) {
      return true;
    }
    boolean parted = skip('T') || skip(' ') || (skip(',') && skip(' '));
    return parted && readTime(false) && (at == end || readZone()) && at == end;
  }

  /** Whether it would have read the same with day and month in the other order. */
  boolean isNeutral() {
    return neutral;
  }

  /** The narrowest type that holds what was read. */
  Type.Kind kind() {
    if (!hasDate) {
      return Type.Kind.TIME;
    }
    if (!hasTime) {
      return Type.Kind.DATE;
    }
    return hasZone ? Type.Kind.TIMESTAMP_TZ : Type.Kind.TIMESTAMP;
  }

  boolean isInfinite() {
    return infinity != 0;
  }

  long epochDay() {
    return isInfinite() ? Infinity.word(Type.DATE, infinity) : epochDay;
  }

  /** From 1970, or for a time of day from midnight. */
  long micros() {
    return isInfinite() ? Infinity.word(Type.TIMESTAMP, infinity) : epochDay * Micros.DAY + micros;
  }

  private boolean readPattern() {
    byte[] bytes = new byte[(int) (end - at)];
    Memory.copy(at, bytes, 0, bytes.length);
    for (DatePattern pattern : patterns) {
      TemporalAccessor parsed = pattern.parse(new String(bytes, StandardCharsets.UTF_8));
      if (parsed != null) {
        hasDate = true;
        hasTime = parsed.isSupported(ChronoField.MICRO_OF_DAY);
        hasZone = parsed.isSupported(ChronoField.OFFSET_SECONDS);
        epochDay = parsed.getLong(ChronoField.EPOCH_DAY);
        micros = hasTime ? parsed.getLong(ChronoField.MICRO_OF_DAY) : 0;
        micros -= hasZone ? parsed.getLong(ChronoField.OFFSET_SECONDS) * MICROS_PER_SECOND : 0;
        return true;
      }
    }
    return false;
  }

  private boolean readDate() {
    int first = number(1, 4);
    if (first == BAD) {
      int month = monthName();
      int day = skip(' ') ? number(1, 2) : BAD;
      skip(',');
      return skip(' ') && setDate(number(4, 4), month, day);
    }
    boolean yearFirst = digitCount == 4;
    int mark = peek();
    if (digitCount == 3 || (mark != '-' && mark != '/' && mark != '.' && mark != ' ')) {
      return false;
    }
    at++;
    boolean named = Ascii.isLetter(peek());
    int second = named ? monthName() : number(1, 2);
    if (!skip(mark) || (mark == ' ' && !named)) {
      return false;
    }
    if (yearFirst) {
      // 2024.1.2 is more often a version than a date.
      boolean padded = mark != '.' || digitCount == 2;
      return setDate(first, second, number(mark == '.' ? 2 : 1, 2)) && padded;
    }
    int year = number(4, 4);
    if (named) {
      return setDate(year, second, first);
    }
    // Nobody writes the month first with dots.
    neutral = mark == '.';
    return patterns.isEmpty()
        && (dayFirst || neutral ? setDate(year, second, first) : setDate(year, first, second));
  }

  private boolean setDate(int year, int month, int day) {
    if (year < 1 || month < 1 || month > 12 || day < 1) {
      return false;
    }
    if (day > 28 && day > Month.of(month).length(Year.isLeap(year))) {
      return false;
    }
    // Counted from 1 March of year 0, so that a leap day is the last of its year.
    int y = month <= 2 ? year - 1 : year;
    int dayOfYear = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
    epochDay = 365L * y + y / 4 - y / 100 + y / 400 + dayOfYear - 719_468;
    return true;
  }

  /** Without a date, 1:30 could as well be a score or a duration, so it is not taken. */
  private boolean readTime(boolean alone) {
    int hour = number(1, 2);
    boolean clear = !alone || digitCount == 2;
    int minute = skip(':') ? number(2, 2) : BAD;
    int second = 0;
    if (skip(':')) {
      clear = true;
      second = number(2, 2);
      if ((skip('.') || skip(',')) && !readFraction()) {
        return false;
      }
    }
    long mark = peek() == ' ' ? at + 1 : at;
    boolean afternoon = mark + 2 <= end && Ascii.equalsLower(mark, mark + 2, "pm");
    if (afternoon || (mark + 2 <= end && Ascii.equalsLower(mark, mark + 2, "am"))) {
      clear = true;
      at = mark + 2;
      hour = hour < 1 || hour > 12 ? BAD : hour % 12 + (afternoon ? 12 : 0);
    }
    hasTime = true;
    micros += ((hour * 60L + minute) * 60 + second) * MICROS_PER_SECOND;
    return clear && (hour | minute | second) >= 0 && hour < 24 && minute < 60 && second < 60;
  }

  private boolean readFraction() {
    long fraction = number(1, 9);
    for (int i = digitCount; i < 9; i++) {
      fraction *= 10;
    }
    micros = fraction / 1000;
    return fraction >= 0;
  }

  private boolean readZone() {
    skip(' ');
    hasZone = true;
    if (Ascii.equalsLower(at, end, "z") || Ascii.equalsLower(at, end, "utc")) {
      at = end;
      return true;
    }
    int sign = skip('-') ? -1 : 1;
    int hours = sign < 0 || skip('+') ? number(2, 2) : BAD;
    int minutes = skip(':') || at < end ? number(2, 2) : 0;
    micros -= sign * (hours * 60L + minutes) * 60 * MICROS_PER_SECOND;
    return hours >= 0 && hours <= 18 && minutes >= 0 && minutes < 60;
  }

  /** An English name, whole or cut to three letters or more. */
  private int monthName() {
    long from = at;
    while (Ascii.isLetter(peek())) {
      at++;
    }
    for (int month = 0; month < 12 && at - from >= 3; month++) {
      if (Ascii.isPrefixOf(from, at, MONTHS.get(month))) {
        return month + 1;
      }
    }
    return BAD;
  }

  private int number(int minDigits, int maxDigits) {
    long from = at;
    long stop = Math.min(end, from + maxDigits);
    long p = from;
    int value = 0;
    for (; p < stop && Ascii.isDigit(Memory.getByte(p)); p++) {
      value = 10 * value + Memory.getByte(p) - '0';
    }
    at = p;
    digitCount = (int) (p - from);
    return digitCount < minDigits ? BAD : value;
  }

  private int peek() {
    return at < end ? Memory.getByte(at) : 0;
  }

  private boolean skip(int character) {
    boolean found = peek() == character;
    at += found ? 1 : 0;
    return found;
  }
}

package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Memory;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Reads a field as a number and keeps its parts until the next one. In {@code -1,234.50} the digits
 * are 123450, four of them are whole, and the scale is 2.
 */
final class NumberScanner {
  /** Stands for the thousands separator when any of the usual ones will do. */
  static final int ANY_SEPARATOR = 0;

  /** As many decimal digits as an unsigned long holds. */
  private static final int LONG_DIGITS = 19;

  private static final int MAX_LENGTH = 1000;
  private static final int PHONE_DIGITS = 7;

  /** The largest step between the numbers of a run such as 101,102,105. */
  private static final int NEIGHBOURHOOD = 10;

  /** As the Windows code pages have it. In UTF-8 this byte cannot follow a digit. */
  private static final int LEGACY_NO_BREAK_SPACE = 0xA0;

  private static final String UNICODE_MINUS = "\u2212";

  private final int decimalMark;
  private final int thousands;
  private long start;
  private long at;
  private long end;
  private long digitsEnd;
  private boolean negative;
  private long digits;
  private int wholeDigits;
  private int scale;
  private int exponent;
  private DigitGrouping grouping = DigitGrouping.NONE;
  private boolean floating;
  private boolean code;

  /** NaN or an infinity if the field spelled one, and otherwise 0. */
  private double special;

  NumberScanner(int decimalMark, int thousands) {
    this.decimalMark = decimalMark;
    this.thousands = thousands;
  }

  /** Whether the field, which is not empty, is a number. */
  boolean scan(long address, int length) {
    return scanSigned(address, length) || scanAccounting(address, length);
  }

  /** Accounts write -7.25 as (7.25) or 7.25-. A bare (7) is as likely to be a footnote. */
  private boolean scanAccounting(long address, int length) {
    byte last = Memory.getByte(address + length - 1);
    int opening = Memory.getByte(address) == '(' && last == ')' ? 1 : 0;
    boolean found =
        length > 2
            && (opening == 1 || last == '-')
            && isDigit(address + opening)
            && scanSigned(address + opening, length - opening - 1)
            && !isNeutral();
    negative = true;
    return found;
  }

  private boolean scanSigned(long address, int length) {
    at = address;
    end = address + length;
    digits = 0;
    scale = 0;
    exponent = 0;
    special = 0;
    grouping = DigitGrouping.NONE;
    floating = false;
    byte sign = Memory.getByte(address);
    negative = sign == '-';
    at += negative || sign == '+' ? 1 : 0;
    if (sign < 0 && skip(UNICODE_MINUS)) {
      negative = true;
    }
    start = at;
    wholeDigits = readDigits();
    if (at < end && wholeDigits > 0 && Memory.getByte(at) != decimalMark && !readGroups()) {
      return false;
    }
    if (at + 1 < end && Memory.getByte(at) == decimalMark) {
      at++;
      scale = readDigits();
    }
    digitsEnd = at;
    code =
        (Memory.getByte(start) == '0' && wholeDigits > 1)
            || (sign == '+' && scale == 0 && wholeDigits >= PHONE_DIGITS);
    if (wholeDigits + scale == 0) {
      return readSpecial();
    }
    return length <= MAX_LENGTH && (at == end || readExponent());
  }

  /** Whether it has neither a decimal mark nor groups, and so means the same in any notation. */
  boolean isNeutral() {
    return scale == 0 && grouping == DigitGrouping.NONE;
  }

  DigitGrouping grouping() {
    return scale > 0 || (negative && grouping != DigitGrouping.NONE)
        ? DigitGrouping.AMOUNT
        : grouping;
  }

  /** Whether it looks like a postcode or a telephone number, which would lose something as one. */
  boolean isCode() {
    return code;
  }

  /** Whether it has an exponent, or is NaN or infinite. */
  boolean isFloating() {
    return floating;
  }

  boolean isSpecial() {
    return special != 0;
  }

  int wholeDigits() {
    return wholeDigits;
  }

  int scale() {
    return scale;
  }

  /** The digits from the first that is not 0. */
  int significantDigits() {
    int count = wholeDigits + scale;
    for (long p = start; p < digitsEnd && (Memory.getByte(p) <= '0' || !isDigit(p)); p++) {
      count -= Memory.getByte(p) == '0' ? 1 : 0;
    }
    return count;
  }

  /** Whether {@link #unscaled} holds all digits. */
  boolean fitsLong() {
    return !floating && hasAllDigits() && (digits >= 0 || (negative && digits == Long.MIN_VALUE));
  }

  long unscaled() {
    return negative ? -digits : digits;
  }

  double toDouble() {
    double magnitude = special;
    if (special == 0) {
      magnitude = hasAllDigits() ? NearestDouble.of(digits, exponent - scale) : Double.NaN;
      if (Double.isNaN(magnitude)) {
        magnitude = Double.parseDouble(digitText() + "e" + (exponent - scale));
      }
    }
    return negative && !Double.isNaN(magnitude) ? -magnitude : magnitude;
  }

  BigDecimal toBigDecimal() {
    BigDecimal magnitude = new BigDecimal(new BigInteger(digitText()), scale - exponent);
    return negative ? magnitude.negate() : magnitude;
  }

  private boolean hasAllDigits() {
    return wholeDigits + scale <= LONG_DIGITS || significantDigits() <= LONG_DIGITS;
  }

  private String digitText() {
    StringBuilder text = new StringBuilder();
    for (long p = start; p < digitsEnd; p++) {
      if (isDigit(p)) {
        text.append((char) Memory.getByte(p));
      }
    }
    return text.toString();
  }

  private int readDigits() {
    long from = at;
    long p = from;
    long value = digits;
    for (long stop = end; p < stop; p++) {
      int digit = Memory.getByte(p) - '0';
      if (digit < 0 || digit > 9) {
        break;
      }
      value = 10 * value + digit;
    }
    digits = value;
    at = p;
    return (int) (p - from);
  }

  /** Reads groups of three digits, each after the same separator. False if one is not of three. */
  private boolean readGroups() {
    String separator = wholeDigits <= 3 && Memory.getByte(start) != '0' ? separatorHere() : null;
    int leadingDigits = wholeDigits;
    long previous = digits;
    long smallest = Long.MAX_VALUE;
    long largest = digits;
    boolean neighbours = true;
    int groups = 1;
    for (; separator != null && skip(separator); groups++) {
      long before = digits;
      if (readDigits() != 3) {
        return false;
      }
      long group = digits - 1000 * before;
      neighbours &= group > previous && group <= previous + NEIGHBOURHOOD;
      smallest = Math.min(smallest, group);
      largest = Math.max(largest, group);
      previous = group;
      wholeDigits += 3;
    }
    if (groups > 1) {
      boolean address = groups == 4 && largest <= 255 && ".".equals(separator);
      boolean listed = smallest >= 100 && (leadingDigits == 3 || neighbours || address);
      DigitGrouping pair = neighbours ? DigitGrouping.NEIGHBOURS : DigitGrouping.PAIR;
      grouping = !listed ? DigitGrouping.AMOUNT : groups > 2 ? DigitGrouping.LIST : pair;
    }
    return true;
  }

  private @Nullable String separatorHere() {
    int here = Memory.getByte(at) & 0xFF;
    if (thousands != ANY_SEPARATOR && here != thousands && (thousands != ' ' || here < 0x80)) {
      return null;
    }
    return switch (here) {
      case ',', '.', ' ', '\'' -> Character.toString(here);
      case 0xC2, LEGACY_NO_BREAK_SPACE -> "\u00A0";
      case 0xE2 -> Memory.getByte(at + 2) == (byte) 0xAF ? "\u202F" : "\u2019";
      default -> here == thousands ? Character.toString(here) : null;
    };
  }

  private boolean readExponent() {
    if ((Memory.getByte(at++) | 0x20) != 'e' || at == end) {
      return false;
    }
    byte sign = Memory.getByte(at);
    at += sign == '-' || sign == '+' ? 1 : 0;
    long mantissa = digits;
    digits = 0;
    int count = readDigits();
    exponent = (int) (sign == '-' ? -digits : digits);
    digits = mantissa;
    floating = true;
    return at == end
        && count >= 1
        && count <= 3
        && (Math.abs(exponent) + wholeDigits + scale < 300 || isInRange());
  }

  private boolean isInRange() {
    double value = toDouble();
    return Double.isFinite(value) && (value != 0 || significantDigits() == 0);
  }

  private boolean readSpecial() {
    at = start;
    floating = true;
    if (Ascii.equalsLower(at, end, "nan")) {
      special = Double.NaN;
    } else if (Ascii.equalsLower(at, end, "inf") || Ascii.equalsLower(at, end, "infinity")) {
      special = Double.POSITIVE_INFINITY;
    }
    return special != 0;
  }

  /** Moves past one character, as one byte or in UTF-8, if it is next. */
  private boolean skip(String character) {
    if (at < end && (Memory.getByte(at) & 0xFF) == character.charAt(0)) {
      at++;
      return true;
    }
    if (character.charAt(0) < 0x80) {
      return false;
    }
    byte[] bytes = character.getBytes(StandardCharsets.UTF_8);
    for (int i = 0; i < bytes.length; i++) {
      if (at + i >= end || Memory.getByte(at + i) != bytes[i]) {
        return false;
      }
    }
    at += bytes.length;
    return true;
  }

  private static boolean isDigit(long address) {
    return Ascii.isDigit(Memory.getByte(address));
  }
}

package dev.sluice.formats.csv;

import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;

/** How large and how fine the numbers of a column are, in one notation. */
final class NumberShape {
  /** The digits that tell any two doubles apart. */
  private static final int DOUBLE_DIGITS = 17;

  /** More places than this are the mark of a measurement rather than of an amount. */
  private static final int MAX_AMOUNT_SCALE = 9;

  private int wholeDigits;
  private int scale;
  private boolean finite;
  private boolean floating;
  private boolean beyondLong;
  private boolean beyondDouble;
  private boolean code;
  private DigitGrouping grouping = DigitGrouping.NONE;

  void add(NumberScanner number) {
    wholeDigits = Math.max(wholeDigits, number.wholeDigits());
    scale = Math.max(scale, number.scale());
    finite |= !number.isSpecial();
    floating |= number.isFloating();
    code |= number.isCode();
    grouping = grouping.max(number.grouping());
    if (number.wholeDigits() + number.scale() > DOUBLE_DIGITS) {
      beyondLong |= !number.fitsLong();
      beyondDouble |= number.significantDigits() > DOUBLE_DIGITS;
    }
  }

  void merge(NumberShape other) {
    wholeDigits = Math.max(wholeDigits, other.wholeDigits);
    scale = Math.max(scale, other.scale);
    finite |= other.finite;
    floating |= other.floating;
    beyondLong |= other.beyondLong;
    beyondDouble |= other.beyondDouble;
    code |= other.code;
    grouping = grouping.max(other.grouping);
  }

  boolean hasFractions() {
    return scale > 0;
  }

  /** Whether any has a decimal mark or a thousands separator. */
  boolean isMarked() {
    return grouping != DigitGrouping.NONE;
  }

  DigitGrouping grouping() {
    return grouping;
  }

  /** Whether any has an exponent, or is NaN or infinite. */
  boolean hasExponents() {
    return floating;
  }

  boolean hasCodes() {
    return code;
  }

  /** The type that holds them all; VARCHAR if a number would lose something. */
  Type type() {
    int precision = wholeDigits + scale;
    if (code || !finite) {
      return Type.VARCHAR;
    }
    if (floating || (scale > MAX_AMOUNT_SCALE && !beyondDouble)) {
      return Type.DOUBLE;
    }
    if (precision > Decimals.MAX_PRECISION) {
      return scale == 0 ? Type.VARCHAR : Type.DOUBLE;
    }
    if (scale == 0 && !beyondLong) {
      return Type.BIGINT;
    }
    boolean small = precision <= Decimals.MAX_INLINE_PRECISION;
    return Type.decimal(small ? Decimals.MAX_INLINE_PRECISION : Decimals.MAX_PRECISION, scale);
  }
}

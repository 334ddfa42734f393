package dev.sluice.runtime.vector;

import dev.sluice.runtime.error.SluiceException;

/** A SQL type. Only DECIMAL has a precision and a scale; any value may be NULL. */
public record Type(Kind kind, int precision, int scale) {
  /** What the 64-bit word of a value means. */
  public enum Kind {
    /** 0 or 1. */
    BOOLEAN,
    TINYINT,
    SMALLINT,
    INTEGER,
    BIGINT,
    /** The bits of a double whose value a float can hold. */
    REAL,
    /** The bits of a double. */
    DOUBLE,
    /** The unscaled value; see {@link Decimals}. */
    DECIMAL,
    /** UTF-8; see {@link Text}. */
    VARCHAR,
    /** Bytes; see {@link Text}. */
    VARBINARY,
    /** Days since 1970-01-01; for this and the timestamps, see also {@link Infinity}. */
    DATE,
    /** Microseconds since midnight. */
    TIME,
    /** Microseconds since 1970-01-01 00:00, on no particular clock. */
    TIMESTAMP,
    /** Microseconds since 1970-01-01 00:00 UTC. */
    TIMESTAMP_TZ,
    /** A year-month interval, in months. */
    INTERVAL_MONTHS,
    /** A day-time interval whose time is less than a day, as its length in microseconds. */
    INTERVAL_MICROS,
    /** Days and any time; see {@link Interval}. */
    INTERVAL_DAY_TIME,
    /** Months, days and any time; see {@link Interval}. */
    INTERVAL
  }

  public static final Type BOOLEAN = of(Kind.BOOLEAN);
  public static final Type TINYINT = of(Kind.TINYINT);
  public static final Type SMALLINT = of(Kind.SMALLINT);
  public static final Type INTEGER = of(Kind.INTEGER);
  public static final Type BIGINT = of(Kind.BIGINT);
  public static final Type REAL = of(Kind.REAL);
  public static final Type DOUBLE = of(Kind.DOUBLE);
  public static final Type VARCHAR = of(Kind.VARCHAR);
  public static final Type VARBINARY = of(Kind.VARBINARY);
  public static final Type DATE = of(Kind.DATE);
  public static final Type TIME = of(Kind.TIME);
  public static final Type TIMESTAMP = of(Kind.TIMESTAMP);
  public static final Type TIMESTAMP_TZ = of(Kind.TIMESTAMP_TZ);
  public static final Type INTERVAL_MONTHS = of(Kind.INTERVAL_MONTHS);
  public static final Type INTERVAL_MICROS = of(Kind.INTERVAL_MICROS);
  public static final Type INTERVAL_DAY_TIME = of(Kind.INTERVAL_DAY_TIME);
  public static final Type INTERVAL = of(Kind.INTERVAL);

  public static Type decimal(int precision, int scale) {
    if (precision < 1 || precision > Decimals.MAX_PRECISION || scale < 0 || scale > precision) {
      throw SluiceException.unsupported("DECIMAL(%d, %d)".formatted(precision, scale));
    }
    return new Type(Kind.DECIMAL, precision, scale);
  }

  /**
   * The DECIMAL in which a quotient, and whatever is computed from it, travels through a query. It
   * is twice as wide as any other, so its places cost no whole digits. No table or result has it.
   */
  public static Type quotient(int scale) {
    return new Type(
        Kind.DECIMAL, Decimals.QUOTIENT_PRECISION, Math.min(scale, Decimals.MAX_PRECISION));
  }

  /** The DECIMAL of these places that holds as much as a sum of this exact type may need. */
  public Type widest(int places) {
    return isQuotient() ? quotient(places) : decimal(Decimals.MAX_PRECISION, places);
  }

  private static Type of(Kind kind) {
    return new Type(kind, 0, 0);
  }

  public boolean isInteger() {
    return kind == Kind.TINYINT
        || kind == Kind.SMALLINT
        || kind == Kind.INTEGER
        || kind == Kind.BIGINT;
  }

  public boolean isFloating() {
    return kind == Kind.REAL || kind == Kind.DOUBLE;
  }

  public boolean isQuotient() {
    return precision == Decimals.QUOTIENT_PRECISION;
  }

  /** DATE, or TIMESTAMP with or without a time zone. */
  public boolean isMoment() {
    return kind == Kind.DATE || kind == Kind.TIMESTAMP || kind == Kind.TIMESTAMP_TZ;
  }

  public boolean isInterval() {
    return countsMonths() || kind == Kind.INTERVAL_MICROS || kind == Kind.INTERVAL_DAY_TIME;
  }

  /** Whether this is an interval that can have months. */
  public boolean countsMonths() {
    return kind == Kind.INTERVAL_MONTHS || kind == Kind.INTERVAL;
  }

  /** The type that holds the values of this type of interval and of another. */
  public Type commonInterval(Type other) {
    if (equals(other)) {
      return this;
    }
    return countsMonths() || other.countsMonths() ? INTERVAL : INTERVAL_DAY_TIME;
  }

  /** VARCHAR or VARBINARY. */
  public boolean isText() {
    return kind == Kind.VARCHAR || kind == Kind.VARBINARY;
  }

  /** Whether a word of this type may refer to a {@link Heap} instead of holding the value. */
  public boolean usesHeap() {
    return isText()
        || precision > Decimals.MAX_INLINE_PRECISION
        || kind == Kind.INTERVAL_DAY_TIME
        || kind == Kind.INTERVAL;
  }

  /** Whether an expression can tell equal values apart, so that one cannot stand in for another. */
  public boolean hasVariants() {
    return isFloating() || (isInterval() && usesHeap());
  }

  /** Whether values are equal and ordered exactly as their words are, as signed numbers. */
  public boolean isPlain() {
    return !isFloating() && !usesHeap();
  }

  @Override
  public String toString() {
    return switch (kind) {
      case DECIMAL -> "DECIMAL(" + precision + ", " + scale + ")";
      case TIMESTAMP_TZ -> "TIMESTAMP WITH TIME ZONE";
      case INTERVAL_MONTHS -> "INTERVAL YEAR TO MONTH";
      case INTERVAL_MICROS, INTERVAL_DAY_TIME -> "INTERVAL DAY TO SECOND";
      default -> kind.name();
    };
  }
}

package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.expr.kernel.Micros;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A field of a date or a time, which may also be a unit with a length in months or microseconds.
 */
public enum DatePart {
  MILLENNIUM(12_000, 0, "millennia"),
  CENTURY(1_200, 0, "centuries"),
  DECADE(120, 0),
  YEAR(12, 0, "y", "yr", "yrs"),
  QUARTER(3, 0),
  MONTH(1, 0, "mon", "mons"),
  WEEK(0, 7 * Micros.DAY, "w", "weekofyear"),
  DAY(0, Micros.DAY, "d", "dayofmonth"),
  HOUR(0, Micros.HOUR, "h", "hr", "hrs"),
  MINUTE(0, Micros.MINUTE, "m", "min", "mins"),
  SECOND(0, Micros.SECOND, "s", "sec", "secs"),
  MILLISECOND(0, Micros.MILLISECOND, "ms", "msec", "msecs"),
  MICROSECOND(0, 1, "us", "usec", "usecs"),
  DOW(0, 0, "dayofweek", "weekday"),
  ISODOW(0, 0, "day_of_week"),
  DOY(0, 0, "dayofyear", "day_of_year"),
  ISOYEAR(0, 0),
  EPOCH(0, 0);

  private static final Map<String, DatePart> BY_NAME = new HashMap<>();

  static {
    for (DatePart part : values()) {
      String name = part.name().toLowerCase(Locale.ROOT);
      BY_NAME.put(name, part);
      BY_NAME.put(name + "s", part);
      for (String alias : part.aliases.split(" ", -1)) {
        BY_NAME.put(alias.isEmpty() ? name : alias, part);
      }
    }
  }

  private final int months;
  private final long micros;
  private final String aliases;

  DatePart(int months, long micros, String... aliases) {
    this.months = months;
    this.micros = micros;
    this.aliases = String.join(" ", aliases);
  }

  public static @Nullable DatePart find(String name) {
    return BY_NAME.get(name.toLowerCase(Locale.ROOT));
  }

  /** Whether this has a length, so that intervals can be counted in it. */
  public boolean isUnit() {
    return months > 0 || micros > 0;
  }

  /** The length in months, or 0 if this is not a month or a multiple of one. */
  public int months() {
    return months;
  }

  /** The length in microseconds, or 0 if this has no fixed length. */
  public long micros() {
    return micros;
  }
}

package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Interval;
import java.time.LocalDate;

/** Units of time, in the microseconds that the words of times count. */
public final class Micros {
  public static final long MILLISECOND = 1_000;
  public static final long SECOND = 1_000 * MILLISECOND;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;

  private Micros() {}

  /** Adds the months first. A day that the new month lacks becomes its last. */
  public static long plus(long timestamp, Interval step) {
    LocalDate day = LocalDate.ofEpochDay(Math.floorDiv(timestamp, DAY));
    return timestamp(
        day.plusMonths(step.months()).toEpochDay() + step.days() + step.micros() / DAY,
        Math.floorMod(timestamp, DAY) + step.micros() % DAY);
  }

  /** The timestamp at some microseconds after the start of a day; fails if it is out of range. */
  public static long timestamp(long day, long time) {
    try {
      return Math.addExact(Math.multiplyExact(day, DAY), time);
    } catch (ArithmeticException e) {
      throw new SluiceException(ErrorCode.OVERFLOW, "The date is out of range for TIMESTAMP", e);
    }
  }
}

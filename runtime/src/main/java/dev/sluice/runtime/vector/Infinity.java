package dev.sluice.runtime.vector;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;

/**
 * The dates and timestamps that are later, or earlier, than all others. Their words are the
 * greatest of the type and its negative, as in the files that DuckDB writes, so they sort and join
 * like any other. As objects they are the MAX and MIN of their classes, as in PostgreSQL's driver.
 */
public final class Infinity {
  private Infinity() {}

  /** The word of infinity with a sign, for a type that {@link Type#isMoment}. */
  public static long word(Type type, int sign) {
    return sign * (type.kind() == Type.Kind.DATE ? Integer.MAX_VALUE : Long.MAX_VALUE);
  }

  /** 1 for infinity, -1 for -infinity, and 0 for any other word of such a type. */
  public static int sign(Type type, long word) {
    long limit = word(type, 1);
    return word >= limit ? 1 : word <= -limit ? -1 : 0;
  }

  /** As {@link #sign(Type, long)}, for any object. */
  public static int sign(Object value) {
    if (value instanceof LocalDate date) {
      return date.equals(LocalDate.MAX) ? 1 : date.equals(LocalDate.MIN) ? -1 : 0;
    } else if (value instanceof LocalDateTime time) {
      return sign(time.toLocalDate());
    } else if (value instanceof Instant instant) {
      return instant.equals(Instant.MAX) ? 1 : instant.equals(Instant.MIN) ? -1 : 0;
    }
    return 0;
  }

  public static Object value(Type type, int sign) {
    return switch (type.kind()) {
      case DATE -> sign > 0 ? LocalDate.MAX : LocalDate.MIN;
      case TIMESTAMP -> sign > 0 ? LocalDateTime.MAX : LocalDateTime.MIN;
      default -> sign > 0 ? Instant.MAX : Instant.MIN;
    };
  }

  /** The sign of the infinity that a text spells, or 0. */
  public static int parse(String text) {
    boolean positive = text.equalsIgnoreCase("infinity") || text.equalsIgnoreCase("+infinity");
    return positive ? 1 : text.equalsIgnoreCase("-infinity") ? -1 : 0;
  }

  public static String text(int sign) {
    return sign > 0 ? "infinity" : "-infinity";
  }
}

package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.FiniteOnly;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import org.jspecify.annotations.Nullable;

/** Which types convert to which, and how. Narrowing rounds half away from zero. */
public final class Casts {
  private Casts() {}

  /** Fails if there is no such cast. */
  public static Kernel kernel(Type from, Type to) {
    if (keepsWord(from, to)) {
      return (arguments, rows, out) -> new Vector(to, arguments[0].values(), arguments[0].nulls());
    }
    EachWord.Body conversion = conversion(from, to);
    if (isTimestamp(from) && to.kind() == Type.Kind.TIME) {
      return FiniteOnly.of(new EachWord(conversion));
    }
    Kernel quick = Exact.isNumber(from) ? NumberCasts.kernel(from, to, conversion) : null;
    return quick != null ? quick : new EachWord(conversion);
  }

  /** The conversion of one word, for one thread. Fails if there is no such cast. */
  public static EachWord.Body conversion(Type from, Type to) {
    EachWord.Body conversion = find(from, to);
    if (conversion == null) {
      throw new SluiceException(ErrorCode.INVALID_QUERY, "Cannot cast " + from + " to " + to);
    }
    return conversion;
  }

  /** A cast to a narrower number fails on everyday values, unless that is as wide as BIGINT. */
  public static Failure failure(Type from, Type to) {
    if (keepsWord(from, to) || widens(from, to)) {
      return Failure.NONE;
    }
    if (from.isText() && to.kind() != Type.Kind.VARCHAR) {
      return Failure.ERROR;
    }
    if (from.isInterval() && to.isInterval()) {
      return from.commonInterval(to).equals(to)
          ? Failure.NONE
          : from.countsMonths() || to.countsMonths() ? Failure.ERROR : Failure.OVERFLOW;
    }
    return switch (to.kind()) {
      case VARCHAR, BOOLEAN, DOUBLE, DATE, INTERVAL_MICROS -> Failure.NONE;
      case REAL, TIME, TIMESTAMP, TIMESTAMP_TZ -> Failure.OVERFLOW;
      default ->
          Exact.isNumber(from) && Exact.digits(to) - to.scale() >= Exact.MAX_POWER
              ? Failure.OVERFLOW
              : Failure.ERROR;
    };
  }

  /** Whether values that differ stay different and in order, so a comparison can skip the cast. */
  public static boolean keepsOrder(Type from, Type to) {
    return (keepsWord(from, to) && !from.isText() && from.kind() != Type.Kind.BOOLEAN)
        || widens(from, to)
        || (from.kind() == Type.Kind.DATE && isTimestamp(to));
  }

  /** Rough nanoseconds a row. */
  public static double cost(Type from, Type to) {
    if (keepsWord(from, to)) {
      return 0;
    }
    return from.isText() || to.isText() ? 60 : Exact.isNumber(from) ? 1 : 4;
  }

  private static boolean keepsWord(Type from, Type to) {
    if (from.equals(to) || (isTimestamp(from) && isTimestamp(to))) {
      return true;
    }
    return switch (from.kind()) {
      case BOOLEAN -> to.isInteger();
      case REAL -> to.kind() == Type.Kind.DOUBLE;
      case BIGINT -> false;
      default -> widens(from, to) && from.scale() == to.scale();
    };
  }

  /** Whether both are exact numbers, and the second holds every value of the first. */
  private static boolean widens(Type from, Type to) {
    if (!Exact.isNumber(from) || !Exact.isNumber(to) || from.scale() > to.scale()) {
      return false;
    }
    if (to.isInteger()) {
      return !from.usesHeap() && Exact.largestWord(from) <= Exact.largestWord(to);
    }
    return Exact.digits(from) - from.scale() <= to.precision() - to.scale();
  }

  private static EachWord.@Nullable Body find(Type from, Type to) {
    if (keepsWord(from, to)) {
      return (word, heap) -> word;
    }
    if (to.kind() == Type.Kind.VARCHAR) {
      return TextCasts.toText(from);
    }
    if (from.kind() == Type.Kind.VARCHAR) {
      return TextCasts.fromText(to);
    }
    return isNumeric(from) && isNumeric(to) ? NumberCasts.conversion(from, to) : temporal(from, to);
  }

  private static EachWord.@Nullable Body temporal(Type from, Type to) {
    if (from.isMoment() && to.isMoment()) {
      boolean widens = from.kind() == Type.Kind.DATE;
      return (word, heap) -> {
        int infinite = Infinity.sign(from, word);
        if (infinite != 0) {
          return Infinity.word(to, infinite);
        }
        return widens ? Micros.timestamp(word, 0) : Math.floorDiv(word, Micros.DAY);
      };
    } else if (isTimestamp(from) && to.kind() == Type.Kind.TIME) {
      return (word, heap) -> Math.floorMod(word, Micros.DAY);
    } else if (from.isInterval() && to.kind() == Type.Kind.TIME) {
      return (word, heap) -> Math.floorMod(Interval.of(from, word).micros(), Micros.DAY);
    } else if (from.isInterval() && to.isInterval()) {
      return (word, heap) -> Interval.of(from, word).word(to, heap);
    } else if (from.kind() == Type.Kind.TIME && to.isInterval()) {
      return (word, heap) -> new Interval(0, 0, word).word(to, heap);
    }
    return null;
  }

  private static boolean isNumeric(Type type) {
    return Exact.isNumber(type) || type.isFloating() || type.kind() == Type.Kind.BOOLEAN;
  }

  private static boolean isTimestamp(Type type) {
    return type.kind() == Type.Kind.TIMESTAMP || type.kind() == Type.Kind.TIMESTAMP_TZ;
  }
}

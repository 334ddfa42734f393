package dev.sluice.formats.decode;

import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of a stored column: its SQL type and the way there, or else why there is none.
 *
 * @param unreadable what the column holds, if Sluice has no type for that
 */
public record Decoding(Type type, Conversion conversion, @Nullable String unreadable) {
  public static final Decoding TEXT = of(Type.VARCHAR, Utf8Check.INSTANCE);
  public static final Decoding BINARY = of(Type.VARBINARY, Conversion.NONE);

  public static Decoding of(Type type, Conversion conversion) {
    return new Decoding(type, conversion, null);
  }

  public static Decoding refused(String holds) {
    return new Decoding(Type.VARCHAR, Conversion.NONE, holds);
  }

  /** Stored integers that are the words already. */
  public static Decoding plain(Type type) {
    return of(type, IntegerConversion.to(type));
  }

  /** Integers of 8 to 64 bits. Unsigned ones get the next wider type. */
  public static Decoding integer(int bits, boolean signed) {
    if (bits == 64 && !signed) {
      return of(Conversions.UNSIGNED_BIGINT, Conversions.FROM_UNSIGNED_64);
    }
    Type type =
        switch (signed ? bits : 2 * bits) {
          case 8 -> Type.TINYINT;
          case 16 -> Type.SMALLINT;
          case 32 -> Type.INTEGER;
          case 64 -> Type.BIGINT;
          default -> throw new MalformedException("it has integers of " + bits + " bits");
        };
    return signed ? plain(type) : of(type, IntegerConversion.to(type).unsigned(bits));
  }

  /** Counts of some fraction of a second, as microseconds. */
  public static Decoding time(Type type, long unitsPerSecond) {
    long micros = 1_000_000;
    IntegerConversion conversion = IntegerConversion.to(type);
    return of(
        type,
        unitsPerSecond <= micros
            ? conversion
                .scaled(micros / unitsPerSecond, 1)
                .infiniteAt(type.isMoment() ? Long.MAX_VALUE : 0)
            : conversion.scaled(1, unitsPerSecond / micros));
  }

  /** Intervals of a type, whose fields a function finds in the stored value. */
  public static Decoding intervals(Type type, LongFunction<Interval> fields) {
    return of(type, Conversion.each((stored, heap) -> fields.apply(stored).word(type, heap)));
  }

  /** Decimals, if their precision and scale are within ours. */
  public static Decoding decimal(int precision, int scale, Function<Type, Conversion> conversion) {
    if (precision < 1 || precision > Decimals.MAX_PRECISION || scale < 0 || scale > precision) {
      return refused("values of type DECIMAL(%d, %d)".formatted(precision, scale));
    }
    Type type = Type.decimal(precision, scale);
    return of(type, conversion.apply(type));
  }
}

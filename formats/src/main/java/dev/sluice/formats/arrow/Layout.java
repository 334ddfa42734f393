package dev.sluice.formats.arrow;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Conversion;
import dev.sluice.formats.decode.Conversions;
import dev.sluice.formats.decode.Decoding;
import dev.sluice.formats.decode.IntegerConversion;
import dev.sluice.formats.file.StoredInterval;
import dev.sluice.runtime.expr.text.Utf8;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.jspecify.annotations.Nullable;

/**
 * How the values of an Arrow type lie in their buffers, and what becomes of them.
 *
 * @param width the bytes of a value, an offset or a view
 */
record Layout(Shape shape, int width, Decoding decoding) {
  /** What the buffers after the validity bits hold. */
  enum Shape {
    /** There are no buffers at all, and every value is NULL. */
    NOTHING,
    BITS,
    INTEGERS,
    FIXED_BYTES,
    /** Where each value starts, and then the bytes of all. */
    OFFSETS,
    /** For each value its length, and either its bytes or their place in a later buffer. */
    VIEWS
  }

  private static final long MILLIS_PER_DAY = 86_400_000;

  static Layout of(ArrowType type) {
    if (type instanceof ArrowType.ExtensionType extension) {
      return of(extension.storageType());
    }
    return switch (type.getTypeID()) {
      case Null -> new Layout(Shape.NOTHING, 0, Decoding.plain(Type.INTEGER));
      case Bool -> new Layout(Shape.BITS, 0, Decoding.plain(Type.BOOLEAN));
      case Int -> integer((ArrowType.Int) type);
      case FloatingPoint -> floating((ArrowType.FloatingPoint) type);
      case Decimal -> decimal((ArrowType.Decimal) type);
      case Utf8 -> new Layout(Shape.OFFSETS, 4, Decoding.TEXT);
      case LargeUtf8 -> new Layout(Shape.OFFSETS, 8, Decoding.TEXT);
      case Utf8View -> new Layout(Shape.VIEWS, 16, Decoding.TEXT);
      case Binary -> new Layout(Shape.OFFSETS, 4, Decoding.BINARY);
      case LargeBinary -> new Layout(Shape.OFFSETS, 8, Decoding.BINARY);
      case BinaryView -> new Layout(Shape.VIEWS, 16, Decoding.BINARY);
      case FixedSizeBinary ->
          fixed(((ArrowType.FixedSizeBinary) type).getByteWidth(), Decoding.BINARY);
      case Date -> date(((ArrowType.Date) type).getUnit());
      case Time -> time((ArrowType.Time) type);
      case Timestamp -> timestamp((ArrowType.Timestamp) type);
      case Duration -> counts(8, Type.INTERVAL_MICROS, ((ArrowType.Duration) type).getUnit());
      case Interval -> interval((ArrowType.Interval) type);
      case List, LargeList, FixedSizeList, ListView, LargeListView -> refused("nested lists");
      case Struct -> refused("nested structs");
      case Map -> refused("nested maps");
      default -> refused("Arrow's type " + type.getTypeID());
    };
  }

  /**
   * As {@link #of(ArrowType)}, for a field whose metadata may say that it holds Sluice's intervals.
   */
  static Layout of(ArrowType type, @Nullable StoredInterval interval) {
    Layout plain = of(type);
    // Another program may have kept the metadata while it changed the type.
    if (interval == null
        || !plain.decoding.type().equals(interval.stored())
        || !plain.isReadable()) {
      return plain;
    }
    Conversion first = plain.decoding.conversion();
    Conversion then = interval.decoding().conversion();
    Conversion both =
        (words, count, heap) -> {
          first.apply(words, count, heap);
          then.apply(words, count, heap);
        };
    return new Layout(plain.shape, plain.width, Decoding.of(interval.decoding().type(), both));
  }

  boolean isReadable() {
    return decoding.unreadable() == null;
  }

  /** A 64-bit index with its top bit set is out of range either way, so it counts as signed. */
  static Layout ofIndexes(ArrowType.Int type) {
    int bits = type.getBitWidth();
    return integers(bits / 8, Decoding.integer(bits, type.getIsSigned() || bits == 64));
  }

  private static Layout integer(ArrowType.Int type) {
    return integers(
        type.getBitWidth() / 8, Decoding.integer(type.getBitWidth(), type.getIsSigned()));
  }

  private static Layout floating(ArrowType.FloatingPoint type) {
    return switch (type.getPrecision()) {
      case HALF -> integers(2, Decoding.of(Type.REAL, Conversions.FROM_HALF_FLOAT));
      case SINGLE -> integers(4, Decoding.of(Type.REAL, Conversions.FROM_FLOAT));
      case DOUBLE -> integers(8, Decoding.of(Type.DOUBLE, Conversion.NONE));
    };
  }

  private static Layout decimal(ArrowType.Decimal type) {
    int bits = type.getBitWidth();
    if (bits == 32 || bits == 64) {
      return integers(
          bits / 8,
          Decoding.decimal(type.getPrecision(), type.getScale(), Conversions::integerToDecimal));
    }
    require(bits == 128 || bits == 256, "it has decimals of " + bits + " bits");
    return fixed(
        bits / 8,
        Decoding.decimal(
            type.getPrecision(),
            type.getScale(),
            ours -> Conversions.bytesToDecimal(ours, ByteOrder.LITTLE_ENDIAN)));
  }

  private static Layout date(DateUnit unit) {
    return unit == DateUnit.DAY
        ? integers(4, Decoding.plain(Type.DATE))
        : integers(
            8, Decoding.of(Type.DATE, IntegerConversion.to(Type.DATE).scaled(1, MILLIS_PER_DAY)));
  }

  private static Layout time(ArrowType.Time type) {
    return counts(type.getBitWidth() == 64 ? 8 : 4, Type.TIME, type.getUnit());
  }

  private static Layout timestamp(ArrowType.Timestamp type) {
    boolean zoned = type.getTimezone() != null && !type.getTimezone().isEmpty();
    return counts(8, zoned ? Type.TIMESTAMP_TZ : Type.TIMESTAMP, type.getUnit());
  }

  private static Layout counts(int width, Type type, TimeUnit unit) {
    long perSecond =
        switch (unit) {
          case SECOND -> 1;
          case MILLISECOND -> 1000;
          case MICROSECOND -> 1_000_000;
          case NANOSECOND -> 1_000_000_000;
        };
    return integers(width, Decoding.time(type, perSecond));
  }

  private static Layout interval(ArrowType.Interval type) {
    return switch (type.getUnit()) {
      case YEAR_MONTH -> integers(4, Decoding.plain(Type.INTERVAL_MONTHS));
      case DAY_TIME ->
          integers(
              8,
              Decoding.intervals(
                  Type.INTERVAL_DAY_TIME,
                  stored -> new Interval(0, (int) stored, (stored >> 32) * 1000)));
      case MONTH_DAY_NANO -> fixed(16, Decoding.intervals(Type.INTERVAL, Layout::monthDayNano));
    };
  }

  private static Interval monthDayNano(long stored) {
    if (stored == 0) {
      return Interval.ZERO;
    }
    long at = Heap.address(stored);
    return new Interval(Memory.getInt(at), Memory.getInt(at + 4), Memory.getLong(at + 8) / 1000);
  }

  private static Layout integers(int width, Decoding decoding) {
    return new Layout(Shape.INTEGERS, width, decoding);
  }

  private static Layout fixed(int width, Decoding decoding) {
    require(width >= 0, "a value's size is negative");
    return new Layout(Shape.FIXED_BYTES, width, decoding);
  }

  private static Layout refused(String holds) {
    return new Layout(Shape.NOTHING, 0, Decoding.refused(holds));
  }
}

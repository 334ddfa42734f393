package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Conversion;
import dev.sluice.formats.decode.Conversions;
import dev.sluice.formats.decode.Decoding;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.UUID;
import java.util.function.Function;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;

/**
 * The SQL type of a flat column. A file describes it by a physical type, and perhaps by a logical
 * type or by that one's forerunner, the converted type.
 */
final class ParquetTypes {
  private static final int INTERVAL_BYTES = 12;

  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ParquetTypes() {}

  /** Decodes a column; one of Parquet's own INTERVAL gets the given type. */
  static Decoding decoding(SchemaElement column, Type interval) {
    LogicalType logical = column.isSetLogicalType() ? column.logicalType : new LogicalType();
    return switch (column.type) {
      case BOOLEAN -> Decoding.of(Type.BOOLEAN, Conversion.NONE);
      case FLOAT -> Decoding.of(Type.REAL, Conversions.FROM_FLOAT);
      case DOUBLE -> Decoding.of(Type.DOUBLE, Conversion.NONE);
      case INT32 -> integers(column, logical, 32);
      case INT64 -> integers(column, logical, 64);
      case INT96 -> Decoding.of(Type.TIMESTAMP, Conversion.each(ParquetTypes::int96));
      case BYTE_ARRAY -> bytes(column, logical);
      case FIXED_LEN_BYTE_ARRAY -> fixedBytes(column, logical, interval);
    };
  }

  private static Decoding integers(SchemaElement column, LogicalType logical, int bits) {
    if (logical.isSetDECIMAL() || column.converted_type == ConvertedType.DECIMAL) {
      return decimal(column, logical, Conversions::integerToDecimal);
    }
    if (logical.isSetTIMESTAMP()) {
      Type type = logical.getTIMESTAMP().isAdjustedToUTC ? Type.TIMESTAMP_TZ : Type.TIMESTAMP;
      return Decoding.time(type, perSecond(logical.getTIMESTAMP().unit));
    }
    if (logical.isSetTIME()) {
      return Decoding.time(Type.TIME, perSecond(logical.getTIME().unit));
    }
    if (logical.isSetINTEGER()) {
      return integer(logical.getINTEGER().bitWidth, logical.getINTEGER().isSigned, bits);
    }
    if (logical.isSetDATE()) {
      return Decoding.plain(Type.DATE);
    }
    return column.isSetConverted_type()
        ? converted(column.converted_type, bits)
        : Decoding.integer(bits, true);
  }

  private static Decoding converted(ConvertedType type, int bits) {
    return switch (type) {
      case DATE -> Decoding.plain(Type.DATE);
      case TIME_MILLIS -> Decoding.time(Type.TIME, 1000);
      case TIME_MICROS -> Decoding.plain(Type.TIME);
      case TIMESTAMP_MILLIS -> Decoding.time(Type.TIMESTAMP, 1000);
      case TIMESTAMP_MICROS -> Decoding.plain(Type.TIMESTAMP);
      case INT_8 -> integer(8, true, bits);
      case INT_16 -> integer(16, true, bits);
      case UINT_8 -> integer(8, false, bits);
      case UINT_16 -> integer(16, false, bits);
      case UINT_32 -> integer(32, false, bits);
      case UINT_64 -> integer(64, false, bits);
      default -> Decoding.integer(bits, true);
    };
  }

  private static Decoding integer(int bits, boolean signed, int storedBits) {
    require((bits == 64) == (storedBits == 64), "an integer type does not match its storage");
    return Decoding.integer(bits, signed);
  }

  private static Decoding bytes(SchemaElement column, LogicalType logical) {
    ConvertedType converted = column.converted_type;
    if (logical.isSetDECIMAL() || converted == ConvertedType.DECIMAL) {
      return decimal(
          column, logical, type -> Conversions.bytesToDecimal(type, ByteOrder.BIG_ENDIAN));
    }
    boolean text =
        logical.isSetSTRING()
            || logical.isSetENUM()
            || logical.isSetJSON()
            || converted == ConvertedType.UTF8
            || converted == ConvertedType.ENUM
            || converted == ConvertedType.JSON;
    return text ? Decoding.TEXT : Decoding.BINARY;
  }

  private static Decoding fixedBytes(SchemaElement column, LogicalType logical, Type interval) {
    int length = column.type_length;
    require(length > 0, "a fixed-length column has no length");
    if (logical.isSetUUID() && length == 16) {
      return Decoding.of(Type.VARCHAR, Conversion.each(ParquetTypes::uuid));
    }
    if (logical.isSetFLOAT16() && length == 2) {
      return Decoding.of(Type.REAL, Conversions.FROM_HALF_FLOAT);
    }
    if (column.converted_type == ConvertedType.INTERVAL && length == INTERVAL_BYTES) {
      return Decoding.intervals(interval, ParquetTypes::interval);
    }
    return bytes(column, logical);
  }

  private static Decoding decimal(
      SchemaElement column, LogicalType logical, Function<Type, Conversion> conversion) {
    return logical.isSetDECIMAL()
        ? Decoding.decimal(logical.getDECIMAL().precision, logical.getDECIMAL().scale, conversion)
        : Decoding.decimal(column.precision, column.scale, conversion);
  }

  private static long perSecond(TimeUnit unit) {
    return unit.isSetMILLIS() ? 1000 : unit.isSetMICROS() ? 1_000_000 : 1_000_000_000;
  }

  /** Nanoseconds since midnight, then the Julian day. Spark relies on the sum wrapping around. */
  private static long int96(long stored, Heap heap) {
    long address = Heap.address(stored);
    long days = Memory.getInt(address + 8) - JULIAN_DAY_OF_1970;
    return days * Micros.DAY + Math.floorDiv(Memory.getLong(address), 1000);
  }

  private static long uuid(long stored, Heap heap) {
    ByteBuffer bytes = ByteBuffer.wrap(Text.toBytes(stored));
    return heap.add(new UUID(bytes.getLong(), bytes.getLong()).toString());
  }

  /** An interval is three numbers: months, days and milliseconds. */
  private static Interval interval(long stored) {
    long address = Heap.address(stored);
    long millis = Integer.toUnsignedLong(Memory.getInt(address + 8));
    return new Interval(Memory.getInt(address), Memory.getInt(address + 4), millis * 1000);
  }
}

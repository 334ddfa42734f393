package dev.sluice.formats.parquet;

import dev.sluice.formats.decode.IntegerConversion;
import dev.sluice.runtime.table.ValueRange;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * The part of a chunk's statistics that can be trusted. That is the bounds of columns stored as
 * integers: writers have disagreed about the order of bytes, and about NaN.
 */
final class ChunkStatistics {
  private ChunkStatistics() {}

  static @Nullable ValueRange range(ParquetColumn column, ColumnMetaData chunk) {
    if (!chunk.isSetStatistics()
        || !(column.decoding().conversion() instanceof IntegerConversion conversion)) {
      return null;
    }
    Statistics statistics = chunk.statistics;
    if (statistics.isSetMin_value() && statistics.isSetMax_value()) {
      return range(conversion, statistics.getMin_value(), statistics.getMax_value());
    }
    // The older pair of fields is in signed order, whatever the type.
    if (statistics.isSetMin() && statistics.isSetMax() && conversion.mask() == -1) {
      return range(conversion, statistics.getMin(), statistics.getMax());
    }
    boolean allNull = column.isOptional() && statistics.null_count == chunk.num_values;
    return allNull ? new ValueRange(1, 0) : null;
  }

  private static @Nullable ValueRange range(IntegerConversion conversion, byte[] min, byte[] max) {
    if (min.length != max.length || (min.length != 4 && min.length != 8)) {
      return null;
    }
    try {
      ValueRange range = new ValueRange(conversion.word(value(min)), conversion.word(value(max)));
      return range.min() <= range.max() ? range : null;
    } catch (ArithmeticException outOfRange) {
      return null;
    }
  }

  private static long value(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return bytes.length == 4 ? buffer.getInt() : buffer.getLong();
  }
}

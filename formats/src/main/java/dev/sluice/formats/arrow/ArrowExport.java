package dev.sluice.formats.arrow;

import dev.sluice.formats.encode.ByteSink;
import dev.sluice.formats.file.StoredInterval;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.IntervalUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;

/** From our batches to an application's Arrow vectors. */
public final class ArrowExport {
  private ArrowExport() {}

  public static Schema schema(List<Field> fields) {
    return schema(fields, Map.of());
  }

  /**
   * The schema of a file, which says how the intervals in the columns of these names are stored.
   */
  public static Schema schema(List<Field> fields, Map<String, StoredInterval> intervals) {
    List<org.apache.arrow.vector.types.pojo.Field> described = new ArrayList<>();
    for (Field field : fields) {
      StoredInterval way = intervals.get(field.name());
      Map<String, String> metadata = way == null ? null : Map.of(StoredInterval.KEY, way.name());
      described.add(
          new org.apache.arrow.vector.types.pojo.Field(
              field.name(), new FieldType(true, type(field.type()), null, metadata), null));
    }
    return new Schema(described);
  }

  /** Replaces the contents of a root that has the {@link #schema} of the batch's fields. */
  public static void fill(Batch batch, VectorSchemaRoot root) {
    ArrayEncoder encoder = new ArrayEncoder();
    for (int c = 0; c < batch.width(); c++) {
      List<ByteSink> buffers = encoder.encode(batch.column(c), batch.rows());
      load(root.getVector(c), new ArrowFieldNode(batch.rows(), encoder.nullCount()), buffers);
    }
    root.setRowCount(batch.rows());
  }

  private static void load(FieldVector vector, ArrowFieldNode node, List<ByteSink> contents) {
    List<ArrowBuf> buffers = new ArrayList<>();
    try {
      for (ByteSink bytes : contents) {
        ArrowBuf buffer = vector.getAllocator().buffer(bytes.size());
        buffers.add(buffer);
        buffer.writeBytes(bytes.array(), 0, bytes.size());
      }
      vector.loadFieldBuffers(node, buffers);
    } finally {
      buffers.forEach(ArrowBuf::close);
    }
  }

  private static ArrowType type(Type type) {
    return switch (type.kind()) {
      case BOOLEAN -> ArrowType.Bool.INSTANCE;
      case TINYINT, SMALLINT, INTEGER, BIGINT ->
          new ArrowType.Int(8 * ArrayEncoder.width(type), true);
      case REAL -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
      case DOUBLE -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
      case DECIMAL -> new ArrowType.Decimal(type.precision(), type.scale(), 128);
      case VARCHAR -> ArrowType.Utf8.INSTANCE;
      case VARBINARY -> ArrowType.Binary.INSTANCE;
      case DATE -> new ArrowType.Date(DateUnit.DAY);
      case TIME -> new ArrowType.Time(TimeUnit.MICROSECOND, 64);
      case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, null);
      case TIMESTAMP_TZ -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
      case INTERVAL_MONTHS -> new ArrowType.Interval(IntervalUnit.YEAR_MONTH);
      case INTERVAL_MICROS, INTERVAL_DAY_TIME -> new ArrowType.Duration(TimeUnit.MICROSECOND);
      case INTERVAL -> new ArrowType.Interval(IntervalUnit.MONTH_DAY_NANO);
    };
  }
}

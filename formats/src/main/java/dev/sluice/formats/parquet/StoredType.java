package dev.sluice.formats.parquet;

import static org.apache.parquet.format.Type.BOOLEAN;
import static org.apache.parquet.format.Type.BYTE_ARRAY;
import static org.apache.parquet.format.Type.DOUBLE;
import static org.apache.parquet.format.Type.FIXED_LEN_BYTE_ARRAY;
import static org.apache.parquet.format.Type.FLOAT;
import static org.apache.parquet.format.Type.INT32;
import static org.apache.parquet.format.Type.INT64;

import dev.sluice.formats.encode.ByteSink;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DateType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.TimeType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;

/** How a column is written: its entry in the schema, and the PLAIN encoding of its values. */
record StoredType(Type type, SchemaElement element) {
  private static final int MOST_DIGITS_IN_INT32 = 9;

  static StoredType of(Field field) {
    SchemaElement element =
        new SchemaElement(field.name()).setRepetition_type(FieldRepetitionType.OPTIONAL);
    return new StoredType(field.type(), describe(element, field.type()));
  }

  /** Adds a value of any type but BOOLEAN, whose values are single bits. */
  void put(ByteSink out, long word) {
    switch (element.type) {
      case INT32 -> out.put(word, 4);
      case FLOAT -> out.putFloat(word);
      case BYTE_ARRAY -> {
        out.put(Text.length(word), 4);
        out.putText(word);
      }
      case FIXED_LEN_BYTE_ARRAY -> {
        out.put(Long.reverseBytes(Decimals.high(word)), 8);
        out.put(Long.reverseBytes(Decimals.low(word)), 8);
      }
      default -> out.put(word, 8);
    }
  }

  private static SchemaElement describe(SchemaElement element, Type type) {
    TimeUnit micros = TimeUnit.MICROS(new MicroSeconds());
    return switch (type.kind()) {
      case BOOLEAN -> element.setType(BOOLEAN);
      case TINYINT -> narrowInteger(element, 8).setConverted_type(ConvertedType.INT_8);
      case SMALLINT -> narrowInteger(element, 16).setConverted_type(ConvertedType.INT_16);
      case INTEGER -> element.setType(INT32);
      case BIGINT, INTERVAL_MICROS -> element.setType(INT64);
      case REAL -> element.setType(FLOAT);
      case DOUBLE -> element.setType(DOUBLE);
      case DECIMAL -> decimal(element, type);
      case VARCHAR ->
          element
              .setType(BYTE_ARRAY)
              .setLogicalType(LogicalType.STRING(new StringType()))
              .setConverted_type(ConvertedType.UTF8);
      case VARBINARY -> element.setType(BYTE_ARRAY);
      case DATE ->
          element
              .setType(INT32)
              .setLogicalType(LogicalType.DATE(new DateType()))
              .setConverted_type(ConvertedType.DATE);
      case TIME ->
          element
              .setType(INT64)
              .setLogicalType(LogicalType.TIME(new TimeType(false, micros)))
              .setConverted_type(ConvertedType.TIME_MICROS);
      case TIMESTAMP, TIMESTAMP_TZ ->
          element
              .setType(INT64)
              .setLogicalType(
                  LogicalType.TIMESTAMP(new TimestampType(type.equals(Type.TIMESTAMP_TZ), micros)))
              .setConverted_type(ConvertedType.TIMESTAMP_MICROS);
      case INTERVAL_MONTHS, INTERVAL_DAY_TIME, INTERVAL ->
          throw new IllegalArgumentException(type + " is stored as a duration or as text");
    };
  }

  private static SchemaElement narrowInteger(SchemaElement element, int bits) {
    return element
        .setType(INT32)
        .setLogicalType(LogicalType.INTEGER(new IntType((byte) bits, true)));
  }

  private static SchemaElement decimal(SchemaElement element, Type type) {
    if (type.usesHeap()) {
      element.setType(FIXED_LEN_BYTE_ARRAY).setType_length(16);
    } else {
      element.setType(type.precision() <= MOST_DIGITS_IN_INT32 ? INT32 : INT64);
    }
    return element
        .setLogicalType(LogicalType.DECIMAL(new DecimalType(type.scale(), type.precision())))
        .setConverted_type(ConvertedType.DECIMAL)
        .setPrecision(type.precision())
        .setScale(type.scale());
  }
}

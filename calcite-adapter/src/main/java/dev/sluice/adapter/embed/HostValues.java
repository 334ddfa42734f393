package dev.sluice.adapter.embed;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.SqlCollation;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Words to and from the values of Calcite's engine, which has Integers for dates and milliseconds
 * where Sluice has microseconds.
 */
final class HostValues {
  private static final Set<SqlTypeName> CARRIED =
      EnumSet.of(
          SqlTypeName.BOOLEAN,
          SqlTypeName.TINYINT,
          SqlTypeName.SMALLINT,
          SqlTypeName.INTEGER,
          SqlTypeName.BIGINT,
          SqlTypeName.REAL,
          SqlTypeName.FLOAT,
          SqlTypeName.DOUBLE,
          SqlTypeName.BINARY,
          SqlTypeName.VARBINARY,
          SqlTypeName.DATE,
          SqlTypeName.TIME,
          SqlTypeName.TIMESTAMP,
          SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE);
  private static final int MICROS_PER_MILLI = 1000;

  private HostValues() {}

  /** Whether values of a type can go both ways, and compare in Sluice as in the host. */
  static boolean carries(RelDataType type) {
    if (type instanceof RelDataTypeFactoryImpl.JavaType java) {
      // The Java classes of fields: a BigDecimal has no scale, and a Date is not a number.
      Primitive primitive = Primitive.ofBoxOr(java.getJavaClass());
      return java.getJavaClass() == String.class
          || (primitive != null
              && (primitive.isFixedNumeric()
                  || primitive == Primitive.BOOLEAN
                  || primitive == Primitive.DOUBLE));
    }
    if (SqlTypeUtil.isCharacter(type)) {
      SqlCollation collation = type.getCollation();
      return collation == null || collation.getCollator() == null;
    }
    if (SqlTypeUtil.isDecimal(type)) {
      return type.getScale() >= 0
          && Math.max(type.getScale(), type.getPrecision()) <= Decimals.MAX_PRECISION;
    }
    return CARRIED.contains(type.getSqlTypeName()) || SqlTypeUtil.isInterval(type);
  }

  static List<Field> fields(RelDataType row) {
    return row.getFieldList().stream()
        .map(field -> new Field(field.getName(), SluiceTypes.toRuntime(field.getType())))
        .toList();
  }

  static @Nullable Object get(Vector column, int row) {
    if (column.isNull(row)) {
      return null;
    }
    long word = column.get(row);
    return switch (column.type().kind()) {
      case VARBINARY -> new ByteString(Text.toBytes(word));
      case DATE, INTERVAL_MONTHS -> Math.toIntExact(word);
      case TIME -> (int) (word / MICROS_PER_MILLI);
      case TIMESTAMP, TIMESTAMP_TZ -> Math.floorDiv(word, MICROS_PER_MILLI);
      case INTERVAL_MICROS -> word / MICROS_PER_MILLI;
      default -> Values.box(column.type(), word);
    };
  }

  /** Throws ClassCastException or ArithmeticException for a value that is not of the type. */
  static void put(@Nullable Object[] values, int count, VectorBuffer column) {
    Type type = column.type();
    Heap heap = column.heap();
    for (int row = 0; row < count; row++) {
      Object value = values[row];
      if (value == null) {
        column.setNull(row);
      } else {
        column.set(row, word(type, value, heap));
      }
    }
  }

  private static long word(Type type, Object value, Heap heap) {
    return switch (type.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT, DATE, INTERVAL_MONTHS ->
          ((Number) value).longValue();
      case TIME, TIMESTAMP, TIMESTAMP_TZ, INTERVAL_MICROS ->
          Math.multiplyExact(((Number) value).longValue(), MICROS_PER_MILLI);
      case DECIMAL -> decimal(type, SqlFunctions.toBigDecimal((Number) value), heap);
      case VARBINARY ->
          Values.word(type, value instanceof ByteString bytes ? bytes.getBytes() : value, heap);
      default -> Values.word(type, value, heap);
    };
  }

  private static long decimal(Type type, BigDecimal value, Heap heap) {
    BigDecimal scaled = value.setScale(type.scale(), RoundingMode.UNNECESSARY);
    int digits = scaled.precision();
    if (digits > type.precision()) {
      throw new ArithmeticException(value + " has too many digits");
    }
    return digits <= Decimals.MAX_INLINE_PRECISION
        ? scaled.scaleByPowerOfTen(type.scale()).longValue()
        : Decimals.word(scaled.unscaledValue(), heap);
  }
}

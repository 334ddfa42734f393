package dev.sluice.cli.server;

import dev.sluice.adapter.client.JdbcType;
import dev.sluice.adapter.client.Page;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSetMetaData;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.AvaticaParameter;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.ColumnMetaData.Rep;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.TypedValue;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * Types and values as Avatica carries them: dates as days, times as milliseconds. What its driver
 * has no type for, intervals and timestamps with a time zone, travels as text.
 */
final class AvaticaValues {
  private static final long MICROS_PER_MILLI = 1000;

  /** They stand in for infinity, as Avatica's driver can spell only years of four digits. */
  private static final long FIRST_DAY = LocalDate.of(1, 1, 1).toEpochDay();

  private static final long LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay();

  private AvaticaValues() {}

  static Meta.Signature signature(@Nullable String sql, List<Type> parameters, List<Field> fields) {
    List<ColumnMetaData> columns = new ArrayList<>();
    for (Field field : fields) {
      columns.add(column(columns.size(), field));
    }
    List<AvaticaParameter> described = new ArrayList<>();
    for (Type parameter : parameters) {
      JdbcType type = carried(parameter);
      described.add(
          new AvaticaParameter(
              type.isNumber(),
              type.precision(),
              type.scale(),
              type.code(),
              type.name(),
              type.javaClass().getName(),
              "?" + (described.size() + 1)));
    }
    return new Meta.Signature(
        columns,
        sql,
        described,
        null,
        Meta.CursorFactory.LIST,
        fields.isEmpty() ? Meta.StatementType.OTHER_DDL : Meta.StatementType.SELECT);
  }

  /** Adds the rows of a page to those of a frame, and gives their size in bytes, roughly. */
  static long addRows(Page page, int width, List<Object> rows) {
    long bytes = 0;
    for (int row = 0; row < page.rows(); row++) {
      @Nullable Object[] cells = new Object[width];
      for (int c = 0; c < width; c++) {
        Object cell = page.column(c).isNull(row) ? null : cell(page.column(c), row);
        bytes +=
            Long.BYTES
                + (cell instanceof String text
                    ? text.length()
                    : cell instanceof byte[] binary ? binary.length : 0);
        cells[c] = cell;
      }
      rows.add(cells);
    }
    return bytes;
  }

  static List<@Nullable Object> parameters(@Nullable List<@Nullable TypedValue> values) {
    List<@Nullable Object> parameters = new ArrayList<>();
    for (TypedValue value : values == null ? List.<TypedValue>of() : values) {
      if (value == null) {
        throw new SluiceException(
            ErrorCode.INVALID_ARGUMENT, "Parameter " + (parameters.size() + 1) + " has no value");
      }
      parameters.add(value.value == null ? null : parameter(value.type, value.toLocal()));
    }
    return parameters;
  }

  private static Object parameter(Rep rep, Object value) {
    return switch (rep) {
      case JAVA_SQL_DATE -> LocalDate.ofEpochDay(((Number) value).longValue());
      case JAVA_SQL_TIME ->
          LocalTime.MIDNIGHT.plus(Duration.ofMillis(((Number) value).longValue()));
      case JAVA_SQL_TIMESTAMP, JAVA_UTIL_DATE ->
          LocalDateTime.ofInstant(
              Instant.ofEpochMilli(((Number) value).longValue()), ZoneOffset.UTC);
      case BYTE_STRING -> ((ByteString) value).getBytes();
      case CHARACTER, PRIMITIVE_CHAR -> value.toString();
      case ARRAY, MULTISET, STRUCT ->
          throw SluiceException.unsupported("a parameter of type " + rep);
      default -> value instanceof BigInteger whole ? new BigDecimal(whole) : value;
    };
  }

  private static Object cell(Page.Column column, int row) {
    return switch (column.type().kind()) {
      case DATE -> (int) finite(column, row, FIRST_DAY, LAST_DAY);
      case TIME -> (int) (column.word(row) / MICROS_PER_MILLI);
      case TIMESTAMP ->
          Math.floorDiv(
              finite(column, row, FIRST_DAY * Micros.DAY, (LAST_DAY + 1) * Micros.DAY - 1),
              MICROS_PER_MILLI);
      case TIMESTAMP_TZ, INTERVAL_MONTHS, INTERVAL_MICROS, INTERVAL_DAY_TIME, INTERVAL ->
          ValueText.of(column.value(row));
      default -> column.value(row);
    };
  }

  private static long finite(Page.Column column, int row, long first, long last) {
    int sign = Infinity.sign(column.type(), column.word(row));
    return sign == 0 ? column.word(row) : sign < 0 ? first : last;
  }

  private static ColumnMetaData column(int index, Field field) {
    JdbcType type = carried(field.type());
    Rep rep =
        switch (type.code()) {
          case Types.DATE, Types.TIME, Types.TIMESTAMP, Types.DECIMAL -> Rep.NUMBER;
          case Types.TINYINT -> Rep.BYTE;
          case Types.SMALLINT -> Rep.SHORT;
          case Types.VARBINARY -> Rep.BYTE_STRING;
          default -> Rep.of(type.javaClass());
        };
    return new ColumnMetaData(
        index,
        false,
        field.type().isText(),
        true,
        false,
        ResultSetMetaData.columnNullable,
        type.isNumber(),
        type.displaySize(),
        field.name(),
        field.name(),
        "",
        type.precision(),
        type.scale(),
        "",
        "",
        ColumnMetaData.scalar(type.code(), type.name(), rep),
        true,
        false,
        false,
        type.javaClass().getName());
  }

  private static JdbcType carried(Type type) {
    JdbcType jdbc = JdbcType.of(type);
    return switch (type.kind()) {
      case TIMESTAMP_TZ, INTERVAL_MONTHS, INTERVAL_MICROS, INTERVAL_DAY_TIME, INTERVAL ->
          JdbcType.of(Type.VARCHAR);
      // Avatica reads the precision of a time as the digits of its fraction.
      case TIME -> new JdbcType(jdbc.code(), jdbc.name(), java.sql.Time.class, 3, 3);
      case TIMESTAMP -> new JdbcType(jdbc.code(), jdbc.name(), jdbc.javaClass(), 3, 3);
      default -> jdbc;
    };
  }
}

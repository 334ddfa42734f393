package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.Page;
import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Calendar;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The getters. One that fits the column's type reads a word; any other converts an object. */
abstract class TypedResultSet extends LabelledResultSet {
  private boolean wasNull;

  /** The column at a position, if there is a current row. */
  abstract Page.Column column(int position) throws SQLException;

  /** The current row's index in its columns. */
  abstract int row();

  @Override
  public final boolean wasNull() {
    return wasNull;
  }

  @Override
  public final boolean getBoolean(int column) throws SQLException {
    Page.Column values = visit(column);
    if (values.type().kind() == Type.Kind.BOOLEAN) {
      return values.word(row()) != 0;
    }
    return !wasNull && convert(values, Boolean.class);
  }

  @Override
  public final byte getByte(int column) throws SQLException {
    long value = getLong(column);
    return value == (byte) value ? (byte) value : JdbcConversions.to(Byte.class, value);
  }

  @Override
  public final short getShort(int column) throws SQLException {
    long value = getLong(column);
    return value == (short) value ? (short) value : JdbcConversions.to(Short.class, value);
  }

  @Override
  public final int getInt(int column) throws SQLException {
    long value = getLong(column);
    return value == (int) value ? (int) value : JdbcConversions.to(Integer.class, value);
  }

  @Override
  public final long getLong(int column) throws SQLException {
    Page.Column values = visit(column);
    if (values.type().isInteger()) {
      return values.word(row());
    }
    return wasNull ? 0 : convert(values, Long.class);
  }

  @Override
  public final float getFloat(int column) throws SQLException {
    double value = getDouble(column);
    return Float.isFinite((float) value) ? (float) value : JdbcConversions.to(Float.class, value);
  }

  @Override
  public final double getDouble(int column) throws SQLException {
    Page.Column values = visit(column);
    if (values.type().isFloating()) {
      return Double.longBitsToDouble(values.word(row()));
    }
    if (values.type().isInteger()) {
      return (double) values.word(row());
    }
    return wasNull ? 0 : convert(values, Double.class);
  }

  @Override
  public final @Nullable Object getObject(int column) throws SQLException {
    Page.Column values = visit(column);
    if (wasNull) {
      return null;
    }
    Object value = values.value(row());
    // valueOf is the quick way, but knows neither eras nor infinity.
    return switch (values.type().kind()) {
      case TINYINT, SMALLINT -> ((Number) value).intValue();
      case DATE ->
          value instanceof LocalDate date && isOrdinary(date)
              ? Date.valueOf(date)
              : convert(values, Date.class);
      case TIMESTAMP ->
          value instanceof LocalDateTime moment && isOrdinary(moment.toLocalDate())
              ? Timestamp.valueOf(moment)
              : convert(values, Timestamp.class);
      case TIMESTAMP_TZ -> convert(values, OffsetDateTime.class);
      case INTERVAL_DAY_TIME, INTERVAL ->
          Objects.requireNonNullElseGet(((Interval) value).toAmount(), value::toString);
      case VARBINARY -> ((byte[]) value).clone();
      default -> value;
    };
  }

  @Override
  public final <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
    if (type == Object.class) {
      return type.cast(getObject(column));
    }
    Page.Column values = visit(column);
    if (wasNull) {
      return null;
    }
    Object value = values.value(row());
    if (value instanceof byte[] bytes) {
      value = bytes.clone();
    }
    return type.isInstance(value) ? type.cast(value) : JdbcConversions.to(type, value);
  }

  @Override
  public final @Nullable Object getObject(int column, Map<String, Class<?>> map)
      throws SQLException {
    return getObject(column);
  }

  @Override
  public final @Nullable String getString(int column) throws SQLException {
    return getObject(column, String.class);
  }

  @Override
  public final @Nullable String getNString(int column) throws SQLException {
    return getString(column);
  }

  @Override
  public final @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
    return getObject(column, BigDecimal.class);
  }

  @Deprecated
  @Override
  public final @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
    BigDecimal value = getBigDecimal(column);
    return value == null ? null : value.setScale(scale, RoundingMode.HALF_UP);
  }

  @Override
  public final byte @Nullable [] getBytes(int column) throws SQLException {
    return getObject(column, byte[].class);
  }

  @Override
  public final @Nullable Date getDate(int column) throws SQLException {
    return getDate(column, null);
  }

  @Override
  public final @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
    return getOnClock(column, Date.class, calendar);
  }

  @Override
  public final @Nullable Time getTime(int column) throws SQLException {
    return getTime(column, null);
  }

  @Override
  public final @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
    return getOnClock(column, Time.class, calendar);
  }

  @Override
  public final @Nullable Timestamp getTimestamp(int column) throws SQLException {
    return getTimestamp(column, null);
  }

  @Override
  public final @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar)
      throws SQLException {
    return getOnClock(column, Timestamp.class, calendar);
  }

  @Override
  public final @Nullable InputStream getBinaryStream(int column) throws SQLException {
    return getObject(column, InputStream.class);
  }

  @Override
  public final @Nullable InputStream getAsciiStream(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new ByteArrayInputStream(text.getBytes(StandardCharsets.US_ASCII));
  }

  @Override
  public final @Nullable Reader getCharacterStream(int column) throws SQLException {
    return getObject(column, Reader.class);
  }

  @Override
  public final @Nullable Reader getNCharacterStream(int column) throws SQLException {
    return getCharacterStream(column);
  }

  @Override
  public final @Nullable Blob getBlob(int column) throws SQLException {
    return getObject(column, Blob.class);
  }

  @Override
  public final @Nullable Clob getClob(int column) throws SQLException {
    return getObject(column, Clob.class);
  }

  @Deprecated
  @Override
  public final InputStream getUnicodeStream(int column) throws SQLException {
    throw SqlErrors.unsupported("getUnicodeStream");
  }

  @Override
  public final NClob getNClob(int column) throws SQLException {
    throw SqlErrors.unsupported("NCLOB");
  }

  @Override
  public final Array getArray(int column) throws SQLException {
    throw SqlErrors.unsupported("ARRAY");
  }

  @Override
  public final Ref getRef(int column) throws SQLException {
    throw SqlErrors.unsupported("REF");
  }

  @Override
  public final RowId getRowId(int column) throws SQLException {
    throw SqlErrors.unsupported("ROWID");
  }

  @Override
  public final SQLXML getSQLXML(int column) throws SQLException {
    throw SqlErrors.unsupported("XML");
  }

  @Override
  public final URL getURL(int column) throws SQLException {
    throw SqlErrors.unsupported("DATALINK");
  }

  private Page.Column visit(int position) throws SQLException {
    Page.Column values = column(position);
    wasNull = values.isNull(row());
    return values;
  }

  private <T> T convert(Page.Column values, Class<T> type) throws SQLException {
    return JdbcConversions.to(type, values.value(row()));
  }

  private <T> @Nullable T getOnClock(int column, Class<T> type, @Nullable Calendar calendar)
      throws SQLException {
    Page.Column values = visit(column);
    return wasNull
        ? null
        : JdbcConversions.to(type, values.value(row()), LegacyTime.zone(calendar));
  }

  private static boolean isOrdinary(LocalDate date) {
    return date.getYear() > 0 && Infinity.sign(date) == 0;
  }
}

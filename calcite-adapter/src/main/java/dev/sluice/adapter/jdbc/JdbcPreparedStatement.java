package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.adapter.session.Prepared;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** A statement with parameters. It holds only its text: the session keeps the plan. */
final class JdbcPreparedStatement extends JdbcStatement implements PreparedStatement {
  private final Prepared prepared;
  private final ParameterValues parameters;

  JdbcPreparedStatement(JdbcConnection connection, Prepared prepared) {
    super(connection);
    this.prepared = prepared;
    this.parameters = new ParameterValues(prepared.parameters());
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    return query(call());
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    return update(call());
  }

  @Override
  public int executeUpdate() throws SQLException {
    return saturated(executeLargeUpdate());
  }

  @Override
  public boolean execute() throws SQLException {
    return run(call(), Expected.EITHER, begin()) != null;
  }

  @Override
  public void addBatch() throws SQLException {
    addToBatch(call());
  }

  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return prepared.returnsRows() ? new JdbcResultSetMetaData(prepared.columns()) : null;
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    checkOpen();
    return new JdbcParameterMetaData(prepared.parameters());
  }

  @Override
  public void clearParameters() throws SQLException {
    parameters().clear();
  }

  @Override
  public void setNull(int position, int sqlType) throws SQLException {
    parameters().set(position, null);
  }

  @Override
  public void setBoolean(int position, boolean value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setByte(int position, byte value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setShort(int position, short value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setInt(int position, int value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setLong(int position, long value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setFloat(int position, float value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setDouble(int position, double value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setBigDecimal(int position, BigDecimal value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setString(int position, String value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setBytes(int position, byte[] value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setDate(int position, Date value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setTime(int position, Time value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setTimestamp(int position, Timestamp value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setAsciiStream(int position, InputStream value, int length) throws SQLException {
    setCharacterStream(position, ascii(value), length);
  }

  @Deprecated
  @Override
  public void setUnicodeStream(int position, InputStream value, int length) throws SQLException {
    throw SqlErrors.unsupported("setUnicodeStream");
  }

  @Override
  public void setBinaryStream(int position, InputStream value, int length) throws SQLException {
    parameters().set(position, ParameterValues.read(value, length));
  }

  @Override
  public void setObject(int position, Object value, int jdbcType) throws SQLException {
    parameters().setAs(position, value, jdbcType);
  }

  @Override
  public void setObject(int position, Object value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setCharacterStream(int position, @Nullable Reader value, int length)
      throws SQLException {
    parameters().set(position, ParameterValues.read(value, length));
  }

  @Override
  public void setRef(int position, Ref value) throws SQLException {
    throw SqlErrors.unsupported("setRef");
  }

  @Override
  public void setBlob(int position, Blob value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setClob(int position, Clob value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setArray(int position, Array value) throws SQLException {
    throw SqlErrors.unsupported("setArray");
  }

  @Override
  public void setDate(int position, Date value, Calendar calendar) throws SQLException {
    parameters().set(position, value, calendar);
  }

  @Override
  public void setTime(int position, Time value, Calendar calendar) throws SQLException {
    parameters().set(position, value, calendar);
  }

  @Override
  public void setTimestamp(int position, Timestamp value, Calendar calendar) throws SQLException {
    parameters().set(position, value, calendar);
  }

  @Override
  public void setNull(int position, int sqlType, String typeName) throws SQLException {
    parameters().set(position, null);
  }

  @Override
  public void setURL(int position, URL value) throws SQLException {
    throw SqlErrors.unsupported("setURL");
  }

  @Override
  public void setRowId(int position, RowId value) throws SQLException {
    throw SqlErrors.unsupported("setRowId");
  }

  @Override
  public void setNString(int position, String value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setNCharacterStream(int position, Reader value, long length) throws SQLException {
    parameters().set(position, ParameterValues.read(value, length));
  }

  @Override
  public void setNClob(int position, NClob value) throws SQLException {
    parameters().set(position, value);
  }

  @Override
  public void setClob(int position, Reader value, long length) throws SQLException {
    parameters().set(position, ParameterValues.read(value, length));
  }

  @Override
  public void setBlob(int position, InputStream value, long length) throws SQLException {
    parameters().set(position, ParameterValues.read(value, length));
  }

  @Override
  public void setNClob(int position, Reader value, long length) throws SQLException {
    parameters().set(position, ParameterValues.read(value, length));
  }

  @Override
  public void setSQLXML(int position, SQLXML value) throws SQLException {
    throw SqlErrors.unsupported("setSQLXML");
  }

  @Override
  public void setObject(int position, Object value, int jdbcType, int scale) throws SQLException {
    // For a stream, the number is its length.
    Object whole = value;
    if (value instanceof InputStream in) {
      whole = ParameterValues.read(in, scale);
    } else if (value instanceof Reader in) {
      whole = ParameterValues.read(in, scale);
    }
    parameters().setAs(position, whole, jdbcType);
    if (jdbcType == Types.DECIMAL || jdbcType == Types.NUMERIC) {
      parameters.round(position, scale);
    }
  }

  @Override
  public void setAsciiStream(int position, InputStream value, long length) throws SQLException {
    setCharacterStream(position, ascii(value), length);
  }

  @Override
  public void setBinaryStream(int position, InputStream value, long length) throws SQLException {
    parameters().set(position, ParameterValues.read(value, length));
  }

  @Override
  public void setCharacterStream(int position, @Nullable Reader value, long length)
      throws SQLException {
    parameters().set(position, ParameterValues.read(value, length));
  }

  @Override
  public void setAsciiStream(int position, InputStream value) throws SQLException {
    setCharacterStream(position, ascii(value));
  }

  @Override
  public void setBinaryStream(int position, InputStream value) throws SQLException {
    parameters().set(position, ParameterValues.read(value, Long.MAX_VALUE));
  }

  @Override
  public void setCharacterStream(int position, @Nullable Reader value) throws SQLException {
    parameters().set(position, ParameterValues.read(value, Long.MAX_VALUE));
  }

  @Override
  public void setNCharacterStream(int position, Reader value) throws SQLException {
    parameters().set(position, ParameterValues.read(value, Long.MAX_VALUE));
  }

  @Override
  public void setClob(int position, Reader value) throws SQLException {
    parameters().set(position, ParameterValues.read(value, Long.MAX_VALUE));
  }

  @Override
  public void setBlob(int position, InputStream value) throws SQLException {
    parameters().set(position, ParameterValues.read(value, Long.MAX_VALUE));
  }

  @Override
  public void setNClob(int position, Reader value) throws SQLException {
    parameters().set(position, ParameterValues.read(value, Long.MAX_VALUE));
  }

  @Override
  public void setObject(int position, Object value, SQLType type) throws SQLException {
    setObject(position, value, type.getVendorTypeNumber());
  }

  @Override
  public void setObject(int position, Object value, SQLType type, int scale) throws SQLException {
    setObject(position, value, type.getVendorTypeNumber(), scale);
  }

  @Override
  Call plain(String sql) throws SQLException {
    throw SqlErrors.wrongState("A prepared statement runs only its own SQL");
  }

  private Call call() throws SQLException {
    return new Call(prepared.sql(), parameters().snapshot());
  }

  private ParameterValues parameters() throws SQLException {
    checkOpen();
    return parameters;
  }

  private static @Nullable Reader ascii(@Nullable InputStream in) {
    return in == null ? null : new InputStreamReader(in, StandardCharsets.US_ASCII);
  }
}

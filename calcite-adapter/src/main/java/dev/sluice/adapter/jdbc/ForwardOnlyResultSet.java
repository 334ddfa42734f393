package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.SqlErrors;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;

/** The part of JDBC that a read-only, forward-only result refuses. */
abstract class ForwardOnlyResultSet extends Unwrappable implements ResultSet {
  @Override
  public final int getType() {
    return TYPE_FORWARD_ONLY;
  }

  @Override
  public final int getConcurrency() {
    return CONCUR_READ_ONLY;
  }

  @Override
  public final int getHoldability() {
    return HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public final int getFetchDirection() {
    return FETCH_FORWARD;
  }

  @Override
  public final void setFetchDirection(int direction) throws SQLException {
    if (direction != FETCH_FORWARD) {
      throw forwardOnly();
    }
  }

  @Override
  public final String getCursorName() throws SQLException {
    throw SqlErrors.unsupported("named cursors");
  }

  @Override
  public final void beforeFirst() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final void afterLast() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean first() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean last() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean absolute(int row) throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean relative(int rows) throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean previous() throws SQLException {
    throw forwardOnly();
  }

  @Override
  public final boolean rowUpdated() {
    return false;
  }

  @Override
  public final boolean rowInserted() {
    return false;
  }

  @Override
  public final boolean rowDeleted() {
    return false;
  }

  @Override
  public final void updateNull(int column) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBoolean(int column, boolean x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateByte(int column, byte x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateShort(int column, short x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateInt(int column, int x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateLong(int column, long x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateFloat(int column, float x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateDouble(int column, double x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBigDecimal(int column, BigDecimal x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateString(int column, String x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBytes(int column, byte[] x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateDate(int column, Date x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateTime(int column, Time x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateTimestamp(int column, Timestamp x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateAsciiStream(int column, InputStream x, int length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBinaryStream(int column, InputStream x, int length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateCharacterStream(int column, Reader x, int length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateObject(int column, Object x, int scaleOrLength) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateObject(int column, Object x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNull(String label) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBoolean(String label, boolean x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateByte(String label, byte x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateShort(String label, short x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateInt(String label, int x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateLong(String label, long x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateFloat(String label, float x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateDouble(String label, double x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBigDecimal(String label, BigDecimal x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateString(String label, String x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBytes(String label, byte[] x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateDate(String label, Date x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateTime(String label, Time x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateTimestamp(String label, Timestamp x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateAsciiStream(String label, InputStream x, int length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBinaryStream(String label, InputStream x, int length)
      throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateCharacterStream(String label, Reader reader, int length)
      throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateObject(String label, Object x, int scaleOrLength) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateObject(String label, Object x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void insertRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public final void deleteRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public final void refreshRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public final void cancelRowUpdates() throws SQLException {
    throw readOnly();
  }

  @Override
  public final void moveToInsertRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public final void moveToCurrentRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateRef(int column, Ref x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateRef(String label, Ref x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBlob(int column, Blob x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBlob(String label, Blob x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateClob(int column, Clob x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateClob(String label, Clob x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateArray(int column, Array x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateArray(String label, Array x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateRowId(int column, RowId x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateRowId(String label, RowId x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNString(int column, String nString) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNString(String label, String nString) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNClob(int column, NClob nClob) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNClob(String label, NClob nClob) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateSQLXML(int column, SQLXML xmlObject) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateSQLXML(String label, SQLXML xmlObject) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNCharacterStream(int column, Reader x, long length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNCharacterStream(String label, Reader reader, long length)
      throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateAsciiStream(int column, InputStream x, long length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBinaryStream(int column, InputStream x, long length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateCharacterStream(int column, Reader x, long length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateAsciiStream(String label, InputStream x, long length)
      throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBinaryStream(String label, InputStream x, long length)
      throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateCharacterStream(String label, Reader reader, long length)
      throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBlob(int column, InputStream inputStream, long length)
      throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBlob(String label, InputStream inputStream, long length)
      throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateClob(int column, Reader reader, long length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateClob(String label, Reader reader, long length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNClob(int column, Reader reader, long length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNClob(String label, Reader reader, long length) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNCharacterStream(int column, Reader x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNCharacterStream(String label, Reader reader) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateAsciiStream(int column, InputStream x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBinaryStream(int column, InputStream x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateCharacterStream(int column, Reader x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateAsciiStream(String label, InputStream x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBinaryStream(String label, InputStream x) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateCharacterStream(String label, Reader reader) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBlob(int column, InputStream inputStream) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateBlob(String label, InputStream inputStream) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateClob(int column, Reader reader) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateClob(String label, Reader reader) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNClob(int column, Reader reader) throws SQLException {
    throw readOnly();
  }

  @Override
  public final void updateNClob(String label, Reader reader) throws SQLException {
    throw readOnly();
  }

  private static SQLException readOnly() {
    return SqlErrors.unsupported("changing a result");
  }

  private static SQLException forwardOnly() {
    return SqlErrors.unsupported("scrolling a result");
  }
}

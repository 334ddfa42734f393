package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.ArrowRows;
import dev.sluice.adapter.client.Cursor;
import dev.sluice.adapter.client.Listing;
import dev.sluice.adapter.client.Page;
import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.api.SluiceResultSet;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.vector.Field;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/** Steps through a result, a page at a time. One thread reads it; any thread may close it. */
final class JdbcResultSet extends TypedResultSet implements SluiceResultSet {
  private final @Nullable JdbcStatement statement;
  private final @Nullable Cursor cursor;
  private final List<Field> columns;
  private @Nullable Map<String, Integer> positions;
  private Page page;
  private int row = -1;
  private long rowNumber;
  private boolean afterLast;
  private int fetchSize;
  private volatile boolean closed;

  JdbcResultSet(JdbcStatement statement, Cursor cursor, int fetchSize) {
    this.statement = statement;
    this.cursor = cursor;
    this.columns = cursor.columns();
    this.page = Page.EMPTY;
    this.fetchSize = fetchSize;
  }

  JdbcResultSet(Listing listing) {
    this.statement = null;
    this.cursor = null;
    this.columns = listing.columns();
    this.page = listing.rows();
  }

  @Override
  public boolean next() throws SQLException {
    checkOpen();
    if (row + 1 >= page.rows() && !nextPage()) {
      afterLast = true;
      return false;
    }
    row++;
    rowNumber++;
    return true;
  }

  private boolean nextPage() throws SQLException {
    page = Page.EMPTY;
    row = -1;
    Cursor source = cursor;
    int limit = fetchSize == 0 ? Integer.MAX_VALUE : fetchSize;
    Page next = source == null ? null : SqlErrors.call(() -> source.next(limit, Page::copyOf));
    if (next != null) {
      page = next;
    }
    return next != null;
  }

  @Override
  Page.Column column(int position) throws SQLException {
    checkOpen();
    if (row < 0) {
      throw new SQLException("There is no current row: call next() and check its answer", "24000");
    }
    return page.column(SqlErrors.index("column", position, columns.size()));
  }

  @Override
  int row() {
    return row;
  }

  @Override
  public ArrowReader arrowReader(BufferAllocator allocator) throws SQLException {
    checkOpen();
    if (cursor == null || rowNumber > 0) {
      throw SqlErrors.wrongState("Arrow batches come only from a query of which no row was read");
    }
    return ArrowRows.of(cursor, allocator);
  }

  @Override
  public int findColumn(String label) throws SQLException {
    checkOpen();
    if (positions == null) {
      positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (int c = 0; c < columns.size(); c++) {
        positions.putIfAbsent(columns.get(c).name(), c + 1);
      }
    }
    Integer position = label == null ? null : positions.get(label);
    if (position == null) {
      throw SqlErrors.of(
          ErrorCode.UNKNOWN_COLUMN,
          "The result has no column '"
              + label
              + "'; it has "
              + String.join(", ", positions.keySet()));
    }
    return position;
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return new JdbcResultSetMetaData(columns);
  }

  @Override
  public int getRow() throws SQLException {
    checkOpen();
    return afterLast ? 0 : (int) Math.min(rowNumber, Integer.MAX_VALUE);
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    return getRow() == 0 && hasNext();
  }

  @Override
  public boolean isFirst() throws SQLException {
    return getRow() == 1;
  }

  @Override
  public boolean isLast() throws SQLException {
    return getRow() > 0 && !hasNext();
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    checkOpen();
    return afterLast && rowNumber > 0;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    checkOpen();
    SqlErrors.requireNotNegative("fetch size", rows);
    fetchSize = rows;
  }

  @Override
  public int getFetchSize() {
    return fetchSize;
  }

  @Override
  public @Nullable Statement getStatement() {
    return statement;
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return null;
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkOpen();
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    if (!closed) {
      release();
      if (statement != null) {
        statement.resultClosed();
      }
    }
  }

  /** Closes without telling the statement, which is the caller. */
  void release() {
    closed = true;
    if (cursor != null) {
      cursor.close();
    }
  }

  private boolean hasNext() throws SQLException {
    return row + 1 < page.rows() || (cursor != null && SqlErrors.call(cursor::hasNext));
  }

  private void checkOpen() throws SQLException {
    if (closed) {
      throw SqlErrors.wrongState("The result is closed");
    }
  }
}

package dev.sluice.api;

import java.sql.SQLException;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;

/**
 * What a result offers beyond JDBC. Get it with {@code resultSet.unwrap(SluiceResultSet.class)}.
 */
public interface SluiceResultSet {
  /**
   * Returns the rows as Arrow batches, which are made column by column as the reader asks for them.
   * Closing the reader frees its vectors and ends the query. If the query fails, the reader throws
   * an {@link java.io.IOException} whose cause is the {@link SQLException}.
   *
   * @param allocator pays for the reader's vectors
   * @return a reader, which takes the place of {@code next()}
   * @throws SQLException if a row was read already, or the result is not that of a query
   */
  ArrowReader arrowReader(BufferAllocator allocator) throws SQLException;
}

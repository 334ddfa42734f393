package dev.sluice.api;

import java.sql.SQLException;
import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.jspecify.annotations.Nullable;

/**
 * What a connection offers beyond JDBC. Get it with {@code
 * connection.unwrap(SluiceConnection.class)}.
 */
public interface SluiceConnection {
  /**
   * Makes Arrow data a table of this connection, until {@code DROP TABLE} or the connection's end.
   * Queries read the vectors in place, so they must stay open and unchanged for that long; the
   * caller still owns them.
   *
   * @param name the table's name
   * @param batches one or more, all with the same schema
   * @param dictionaries those that the vectors are encoded with, or null if there are none
   * @throws SQLException if the batches do not fit together, or the connection is to a server
   */
  void register(
      String name, List<VectorSchemaRoot> batches, @Nullable DictionaryProvider dictionaries)
      throws SQLException;

  /**
   * Makes one batch without dictionaries a table; see {@link #register(String, List,
   * DictionaryProvider)}.
   *
   * @param name the table's name
   * @param batch the table's rows
   * @throws SQLException if the connection is to a server
   */
  default void register(String name, VectorSchemaRoot batch) throws SQLException {
    register(name, List.of(batch), null);
  }
}

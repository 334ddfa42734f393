package dev.sluice.adapter.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.SluiceConnection;
import dev.sluice.api.SluiceResultSet;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.Test;

/** Closing the allocator fails a test that leaves a vector behind. */
class ArrowExchangeTest {
  @Test
  void arrowGoesInAndComesOut() throws SQLException, IOException {
    try (BufferAllocator allocator = new RootAllocator();
        BigIntVector ids = new BigIntVector("id", allocator);
        Connection connection = Jdbc.withNumbers("jdbc:sluice:;batchRows=2")) {
      ids.setSafe(0, 7);
      ids.setNull(1);
      ids.setSafe(2, 5);
      ids.setSafe(3, 999);
      ids.setValueCount(4);
      connection.unwrap(SluiceConnection.class).register("mine", VectorSchemaRoot.of(ids));
      ResultSet result =
          connection
              .createStatement()
              .executeQuery(
                  "SELECT id, 'number ' || n AS name FROM mine LEFT JOIN numbers ON n = id ORDER BY id");

      List<String> rows = new ArrayList<>();
      try (ArrowReader reader = result.unwrap(SluiceResultSet.class).arrowReader(allocator)) {
        while (reader.loadNextBatch()) {
          reader.getVectorSchemaRoot().contentToTSVString().lines().skip(1).forEach(rows::add);
        }
      }

      assertThat(rows)
          .containsExactly("5\tnumber 5", "7\tnumber 7", "999\tnumber 999", "null\tnull");
      Jdbc.execute(connection, "DROP TABLE mine");
      Jdbc.assertFails("42P01", () -> Jdbc.execute(connection, "SELECT * FROM mine"));
    }
  }

  @Test
  void aResultIsReadAsRowsOrAsBatchesButNotBoth() throws SQLException {
    try (BufferAllocator allocator = new RootAllocator();
        Connection connection = DriverManager.getConnection("jdbc:sluice:")) {
      SluiceResultSet started =
          Jdbc.firstRow(connection, "VALUES 1, 2").unwrap(SluiceResultSet.class);

      Jdbc.assertFails("55000", () -> started.arrowReader(allocator));
    }
  }
}

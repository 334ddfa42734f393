package dev.sluice.sqltests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Test;

/** What changes from one execution of a plan to the next is not part of the plan. */
class ExecutionValuesTest {
  @Test
  void nowIsTheTimeOfEachExecution() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:");
        PreparedStatement query = connection.prepareStatement("SELECT now() + INTERVAL '0 sec'")) {
      for (int round = 0; round < 3; round++) {
        Instant before = Instant.now().truncatedTo(ChronoUnit.MICROS);
        try (ResultSet rows = query.executeQuery()) {
          rows.next();
          assertThat(rows.getObject(1, OffsetDateTime.class).toInstant())
              .isBetween(before, Instant.now());
        }
      }
    }
  }

  @Test
  void parametersServeAsPatternsDivisorsAndListItems() throws SQLException {
    String sql =
        "SELECT count(*) FROM generate_series(1, 100) t(i)"
            + " WHERE i::text LIKE ? || '%' AND i % ? = 0 AND i NOT IN (?, 12)";
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:");
        PreparedStatement query = connection.prepareStatement(sql)) {
      assertThat(count(query, "1", 2, 10)).isEqualTo(4);
      assertThat(count(query, "2", 5, 10)).isEqualTo(2);
      assertThat(count(query, "2", 5, null)).isZero();
      assertThatThrownBy(() -> count(query, "2", 0, 10)).hasMessageContaining("Division by zero");
    }
  }

  private static long count(PreparedStatement query, Object... parameters) throws SQLException {
    for (int i = 0; i < parameters.length; i++) {
      query.setObject(i + 1, parameters[i]);
    }
    try (ResultSet rows = query.executeQuery()) {
      rows.next();
      return rows.getLong(1);
    }
  }
}

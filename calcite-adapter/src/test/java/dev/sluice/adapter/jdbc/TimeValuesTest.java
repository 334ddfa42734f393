package dev.sluice.adapter.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.Period;
import org.junit.jupiter.api.Test;

/** Intervals and infinite dates as Java objects. */
class TimeValuesTest {
  @Test
  void anIntervalComesInTheClassThatHoldsIt() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:")) {
      ResultSet row =
          Jdbc.firstRow(
              connection,
              """
              SELECT INTERVAL '36 hours', age(DATE '2024-03-01', DATE '2023-01-01'), INTERVAL '1 month 2 days',
                INTERVAL '1 month 2 hours', ('2' || ' days')::interval""");
      assertThat(row.getMetaData().getColumnClassName(1)).isEqualTo("java.time.Duration");
      assertThat(row.getObject(1)).isEqualTo(Duration.ofHours(36));
      assertThat(row.getString(1)).isEqualTo("36:00:00");
      assertThat(row.getObject(2)).isEqualTo(Period.of(1, 2, 0));
      assertThat(row.getObject(3)).isEqualTo(Period.of(0, 1, 2));
      assertThat(row.getObject(4)).isEqualTo("1 mon 02:00:00");
      assertThat(row.getObject(5)).isEqualTo(Duration.ofDays(2));
      assertThat(row.getObject(5, Period.class)).isEqualTo(Period.ofDays(2));
      Jdbc.assertFails("22018", () -> row.getObject(3, Duration.class));
    }
  }

  @Test
  void aPeriodKeepsItsDays() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:");
        PreparedStatement statement = connection.prepareStatement("SELECT DATE '2024-01-31' + ?")) {
      statement.setObject(1, Period.of(0, 1, 2));
      ResultSet row = statement.executeQuery();
      row.next();
      assertThat(row.getString(1)).isEqualTo("2024-03-02 00:00:00");
    }
  }

  @Test
  void infinityGoesBackAsItCame() throws SQLException {
    String values = "DATE 'infinity', TIMESTAMP '-infinity', TIMESTAMPTZ 'infinity'";
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:");
        PreparedStatement statement =
            connection.prepareStatement("SELECT (" + values + ") = (?, ?, ?)")) {
      ResultSet row = Jdbc.firstRow(connection, "SELECT " + values);
      assertThat(row.getObject(1, LocalDate.class)).isEqualTo(LocalDate.MAX);
      assertThat(row.getObject(2, LocalDateTime.class)).isEqualTo(LocalDateTime.MIN);
      assertThat(row.getObject(3)).isEqualTo(OffsetDateTime.MAX);
      assertThat(row.getString(2)).isEqualTo("-infinity");
      for (int c = 1; c <= 3; c++) {
        statement.setObject(c, row.getObject(c));
      }
      ResultSet same = statement.executeQuery();
      same.next();
      assertThat(same.getBoolean(1)).isTrue();
    }
  }
}

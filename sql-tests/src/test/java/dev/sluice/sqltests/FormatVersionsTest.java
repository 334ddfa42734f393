package dev.sluice.sqltests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What COPY wrote in an earlier release reads as it did then. The files must never be made anew.
 */
class FormatVersionsTest {
  private static final Path VERSION_1 = Path.of("src/test/resources/version-1");

  @ParameterizedTest
  @ValueSource(strings = {"as_parquet", "as_arrow", "as_stream", "as_csv"})
  void version1HasItsValues(String table) throws SQLException {
    assertThat(texts("SELECT * FROM " + table + " ORDER BY id"))
        .containsExactly(
            "1|true|1|-2|5000000000|1.5|2.25|12.34|-123456789012345678901234.5678|Přerov, \"x\"|\\x00ff"
                + "|2024-02-29|10:20:30.5|2024-02-29 10:20:30.123456|2024-02-29 08:00:00+00"
                + "|1 year 2 mons|1 day 12:00:00.5",
            "2" + "|null".repeat(16));
  }

  @ParameterizedTest
  @ValueSource(strings = {"as_parquet", "as_arrow", "as_stream"})
  void version1HasItsTypes(String table) throws SQLException {
    assertThat(texts("DESCRIBE " + table).stream().map(row -> row.split("\\|")[1]))
        .containsExactly(
            "INTEGER",
            "BOOLEAN",
            "TINYINT",
            "SMALLINT",
            "BIGINT",
            "REAL",
            "DOUBLE",
            "DECIMAL(9, 2)",
            "DECIMAL(38, 4)",
            "VARCHAR",
            "VARBINARY",
            "DATE",
            "TIME",
            "TIMESTAMP",
            "TIMESTAMP WITH TIME ZONE",
            "INTERVAL YEAR TO MONTH",
            "INTERVAL DAY TO SECOND");
  }

  private static List<String> texts(String sql) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (TestDatabase database = new TestDatabase(VERSION_1, "threads=2");
        Statement statement = database.connection().createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      while (result.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int c = 1; c <= result.getMetaData().getColumnCount(); c++) {
          row.add(result.getString(c));
        }
        rows.add(row.toString());
      }
    }
    return rows;
  }
}

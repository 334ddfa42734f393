package dev.sluice.benchmarks.data;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** Rows and queries derived from TPC-H, both from Trino's generator library. */
final class Tpch {
  private Tpch() {}

  static Map<String, String> queries() {
    Map<String, String> queries = new LinkedHashMap<>();
    for (int n = 1; n <= 22; n++) {
      queries.put(
          "q%02d".formatted(n),
          Suite.read(TpchTable.class, "queries/q" + n + ".sql")
              .replaceFirst("(?s)CREATE OR REPLACE VIEW (\\w+) AS(.*?);", "WITH $1 AS ($2)")
              .replaceAll("date\\(('[^']*')\\)", "DATE $1")
              .replace(";", ""));
    }
    return queries;
  }

  /** Fills the schema {@code raw}, with money as DOUBLE and dates as day numbers. */
  static void generate(Connection db, double scale) throws SQLException {
    for (TpchTable<?> table : TpchTable.getTables()) {
      fill(db.unwrap(DuckDBConnection.class), table, scale);
    }
  }

  private static <E extends TpchEntity> void fill(
      DuckDBConnection db, TpchTable<E> table, double scale) throws SQLException {
    String columns =
        table.getColumns().stream()
            .map(column -> column.getColumnName() + " " + sqlType(column))
            .collect(Collectors.joining(", "));
    try (Statement statement = db.createStatement()) {
      statement.execute("CREATE SCHEMA IF NOT EXISTS raw");
      statement.execute("CREATE TABLE raw.%s (%s)".formatted(table.getTableName(), columns));
    }
    try (DuckDBAppender out = db.createAppender("raw", table.getTableName())) {
      for (E row : table.createGenerator(scale, 1, 1)) {
        out.beginRow();
        for (TpchColumn<E> column : table.getColumns()) {
          switch (column.getType().getBase()) {
            case IDENTIFIER -> out.append(column.getIdentifier(row));
            case INTEGER -> out.append(column.getInteger(row));
            case DATE -> out.append(column.getDate(row));
            case DOUBLE -> out.append(column.getDouble(row));
            case VARCHAR -> out.append(column.getString(row));
          }
        }
        out.endRow();
      }
    }
  }

  private static String sqlType(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case IDENTIFIER -> "BIGINT";
      case INTEGER, DATE -> "INTEGER";
      case DOUBLE -> "DOUBLE";
      case VARCHAR -> "VARCHAR";
    };
  }
}

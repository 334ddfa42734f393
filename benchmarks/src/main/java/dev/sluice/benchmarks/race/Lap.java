package dev.sluice.benchmarks.race;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of a query, timed from sending the text to reading the last cell. */
public record Lap(double millis, List<@Nullable Object[]> rows) {
  public static Lap run(Connection connection, String sql) throws SQLException {
    long start = System.nanoTime();
    List<@Nullable Object[]> rows = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      int width = result.getMetaData().getColumnCount();
      while (result.next()) {
        @Nullable Object[] row = new Object[width];
        for (int c = 0; c < width; c++) {
          row[c] = result.getObject(c + 1);
        }
        rows.add(row);
      }
    }
    return new Lap((System.nanoTime() - start) / 1e6, rows);
  }

  /** Whether the rows are as many, and each column adds up to the same, in any order. */
  boolean agreesWith(Lap other) {
    if (rows.size() != other.rows.size()) {
      return false;
    }
    for (int c = 0; !rows.isEmpty() && c < rows.get(0).length; c++) {
      double expected = other.total(c);
      if (Math.abs(total(c) - expected) > 1e-6 * Math.max(rows.size(), Math.abs(expected))) {
        return false;
      }
    }
    return true;
  }

  private double total(int column) {
    double total = 0;
    for (@Nullable Object[] row : rows) {
      Object cell = row[column];
      total += cell instanceof Number n ? n.doubleValue() : String.valueOf(cell).hashCode() % 1009;
    }
    return total;
  }
}

package dev.sluice.sqltests;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A query's rows, in a form that does not depend on which Java classes a driver prefers. */
public record QueryResult(List<List<Object>> rows) {
  /** A DECIMAL quotient has at least six places, where DuckDB computes a DOUBLE. */
  private static final double DECIMAL_TOLERANCE = 1e-6;

  private static final double DOUBLE_TOLERANCE = 1e-9;

  public static QueryResult of(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return of(statement, sql);
    }
  }

  public static QueryResult of(Statement statement, String sql) throws SQLException {
    try (ResultSet result = statement.executeQuery(sql)) {
      List<List<Object>> rows = new ArrayList<>();
      int width = result.getMetaData().getColumnCount();
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        for (int c = 1; c <= width; c++) {
          row.add(plain(result.getObject(c)));
        }
        rows.add(row);
      }
      return new QueryResult(rows);
    }
  }

  /** Whether a query has an ORDER BY of its own, outside all parentheses. */
  public static boolean isOrdered(String sql) {
    String outer = sql.replaceAll("'[^']*'", "");
    for (String before = ""; !outer.equals(before); ) {
      before = outer;
      outer = outer.replaceAll("\\([^()]*\\)", "");
    }
    return outer.matches("(?is).*\\bORDER\\s+BY\\b.*");
  }

  /** Exact numbers must be equal, and others close. */
  public void assertMatches(QueryResult expected, String sql) {
    boolean ordered = isOrdered(sql);
    List<List<Object>> got = ordered ? rows : sorted(rows);
    List<List<Object>> wanted = ordered ? expected.rows : sorted(expected.rows);
    assertThat(got.size()).as("rows of %s", sql).isEqualTo(wanted.size());
    for (int r = 0; r < got.size(); r++) {
      if (!agree(got.get(r), wanted.get(r))) {
        throw new AssertionError(
            "Row %d is %s, but should be %s, in %s"
                .formatted(r + 1, got.get(r), wanted.get(r), sql));
      }
    }
  }

  private static Object plain(Object cell) {
    if (cell instanceof Float || cell instanceof Double) {
      return ((Number) cell).doubleValue() + 0.0;
    }
    if (cell instanceof Number number) {
      return new BigDecimal(number.toString());
    }
    if (cell instanceof java.sql.Date date) {
      return date.toLocalDate().toString();
    }
    if (cell instanceof java.sql.Timestamp time) {
      return time.toLocalDateTime().toString();
    }
    return cell == null ? null : cell.toString();
  }

  private static boolean agree(List<Object> got, List<Object> wanted) {
    return got.size() == wanted.size()
        && IntStream.range(0, got.size()).allMatch(c -> agree(got.get(c), wanted.get(c)));
  }

  private static boolean agree(Object got, Object wanted) {
    if (got instanceof Number number && wanted instanceof Double real && Double.isFinite(real)) {
      double tolerance = got instanceof Double ? DOUBLE_TOLERANCE : DECIMAL_TOLERANCE;
      return Math.abs(number.doubleValue() - real) <= tolerance * Math.max(1, Math.abs(real));
    }
    return compare(got, wanted) == 0;
  }

  private static List<List<Object>> sorted(List<List<Object>> rows) {
    return rows.stream()
        .sorted((a, b) -> Arrays.compare(a.toArray(), b.toArray(), QueryResult::compare))
        .toList();
  }

  private static int compare(Object a, Object b) {
    if (a == null || b == null) {
      return Boolean.compare(a == null, b == null);
    }
    if (a instanceof BigDecimal x && b instanceof BigDecimal y) {
      return x.compareTo(y);
    }
    return a instanceof Number x && b instanceof Number y
        ? Double.compare(x.doubleValue(), y.doubleValue())
        : a.toString().compareTo(b.toString());
  }
}

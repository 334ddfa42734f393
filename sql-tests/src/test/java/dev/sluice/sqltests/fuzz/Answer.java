package dev.sluice.sqltests.fuzz;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What an engine made of a query: rows, as text that both engines spell alike, or an error. */
record Answer(List<String> rows, @Nullable SQLException error) {
  private static final int TIMEOUT_SECONDS = Integer.getInteger("fuzz.timeout", 60);

  static Answer of(Connection connection, String sql, boolean isOrdered) {
    try (Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(TIMEOUT_SECONDS);
      List<String> rows = read(statement.executeQuery(sql));
      if (!isOrdered) {
        Collections.sort(rows);
      }
      return new Answer(rows, null);
    } catch (SQLException e) {
      return new Answer(List.of(), e);
    }
  }

  /** The error's SQLState, or empty text. */
  String state() {
    return error == null ? "" : String.valueOf(error.getSQLState());
  }

  /** Whether a scalar sub-query had several rows: the one error that a random query may have. */
  boolean hasTooManyRows() {
    return state().equals("21000")
        || (error != null && error.getMessage().contains("More than one row returned"));
  }

  boolean agreesWith(Answer other) {
    return error == null
        ? other.error == null && rows.equals(other.rows)
        : hasTooManyRows() && other.hasTooManyRows();
  }

  /** The rows around the first that differs from {@code other}'s, or the error. */
  String describeAgainst(Answer other) {
    if (error != null) {
      return error.getSQLState() + " " + error.getMessage();
    }
    int from = 0;
    while (from < Math.min(rows.size(), other.rows.size())
        && rows.get(from).equals(other.rows.get(from))) {
      from++;
    }
    return "%d rows; from row %d: %s"
        .formatted(rows.size(), from + 1, rows.subList(from, Math.min(rows.size(), from + 6)));
  }

  private static List<String> read(ResultSet result) throws SQLException {
    int[] types = new int[result.getMetaData().getColumnCount()];
    for (int i = 0; i < types.length; i++) {
      types[i] = result.getMetaData().getColumnType(i + 1);
    }
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner("|");
      for (int i = 0; i < types.length; i++) {
        row.add(spell(read(result, i + 1, types[i])));
      }
      rows.add(row.toString());
    }
    return rows;
  }

  private static @Nullable Object read(ResultSet result, int column, int type) throws SQLException {
    return switch (type) {
      case Types.DATE -> result.getObject(column, LocalDate.class);
      case Types.TIMESTAMP -> result.getObject(column, LocalDateTime.class);
      default -> result.getObject(column);
    };
  }

  /** Numbers go by value, since the engines' types differ in width and scale. */
  private static String spell(@Nullable Object value) {
    if (value instanceof Double || value instanceof Float) {
      double number = ((Number) value).doubleValue();
      return Double.isFinite(number) ? spell(BigDecimal.valueOf(number)) : Double.toString(number);
    } else if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros().toPlainString();
    }
    return value instanceof String ? "'" + value + "'" : String.valueOf(value);
  }
}

package dev.sluice.sqltests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A file of statements, each ending in a semicolon at the end of a line and followed by comments
 * that say what it must give:
 *
 * <pre>
 * SELECT k, count(*) FROM t GROUP BY k;
 * --= k | count                 the names of the columns (optional)
 * --: INTEGER | BIGINT          their types (optional)
 * --&gt; 1 | 2                     one line a row; their order counts if the query has ORDER BY
 * --&gt; NULL | 1
 *
 * SELECT 1 / 0;
 * --! 22012 Division by zero    the SQLState, and a part of the message
 *
 * EXPLAIN SELECT ...;
 * --+ Join                      text that some row has; several must come in this order
 * --- Aggregate                 text that no row has
 * </pre>
 *
 * <p>Without any of these, a statement must succeed and give no rows.
 */
final class Script {
  private static final Pattern EXPECTATION = Pattern.compile("--([=:>!+-])(?: (.*))?");

  /** A statement, and its expectations by their mark. */
  private record Step(String place, String sql, Map<String, List<String>> expected) {
    List<String> marked(String mark) {
      return expected.getOrDefault(mark, List.of());
    }
  }

  private final List<Step> steps = new ArrayList<>();

  Script(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<String> sql = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      Matcher expectation = EXPECTATION.matcher(line);
      if (sql.isEmpty() && expectation.matches()) {
        steps
            .get(steps.size() - 1)
            .expected
            .computeIfAbsent(expectation.group(1), mark -> new ArrayList<>())
            .add(Objects.requireNonNullElse(expectation.group(2), "").stripTrailing());
      } else if (!sql.isEmpty() || !(line.isBlank() || line.startsWith("--"))) {
        sql.add(line);
        if (line.stripTrailing().endsWith(";")) {
          String place = file.getFileName() + ":" + (i + 2 - sql.size());
          steps.add(new Step(place, String.join("\n", sql), new HashMap<>()));
          sql.clear();
        }
      }
    }
    assertThat(sql).as("a statement without a semicolon in %s", file).isEmpty();
  }

  /** Runs every statement, and describes each that gave something else than it should. */
  List<String> run(Connection connection) {
    List<String> failures = new ArrayList<>();
    for (Step step : steps) {
      String problem;
      try (Statement statement = connection.createStatement()) {
        problem = check(step, statement.execute(step.sql) ? statement.getResultSet() : null);
      } catch (SQLException e) {
        problem = check(step, e);
      }
      if (problem != null) {
        failures.add("%n%s%n%s%n%s".formatted(step.place, step.sql, problem));
      }
    }
    return failures;
  }

  private static String check(Step step, SQLException failure) {
    for (String expected : step.marked("!")) {
      String[] parts = (expected + " ").split(" ", 2);
      if (parts[0].equals(failure.getSQLState())
          && failure.getMessage().contains(parts[1].strip())) {
        return null;
      }
    }
    return "--! " + failure.getSQLState() + " " + failure.getMessage();
  }

  /** Null if all is as expected; otherwise what there was instead, as the script would say it. */
  private static String check(Step step, ResultSet result) throws SQLException {
    List<String> names = new ArrayList<>();
    List<String> types = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    if (result != null) {
      ResultSetMetaData columns = result.getMetaData();
      for (int c = 1; c <= columns.getColumnCount(); c++) {
        names.add(columns.getColumnLabel(c));
        types.add(columns.getColumnTypeName(c));
      }
      while (result.next()) {
        StringJoiner row = new StringJoiner(" | ");
        for (int c = 1; c <= names.size(); c++) {
          row.add(Objects.requireNonNullElse(result.getString(c), "NULL"));
        }
        rows.add(row.toString().stripTrailing());
      }
    }
    String header = String.join(" | ", names);
    String typeLine = String.join(" | ", types);
    boolean right =
        step.marked("!").isEmpty()
            && step.marked("=").stream().allMatch(header::equals)
            && step.marked(":").stream().allMatch(typeLine::equals)
            && hasRows(step, rows);
    return right
        ? null
        : Stream.concat(
                Stream.of("--= " + header, "--: " + typeLine),
                rows.stream().map(row -> "--> " + row))
            .collect(Collectors.joining("\n"));
  }

  private static boolean hasRows(Step step, List<String> rows) {
    if (step.marked("+").isEmpty() && step.marked("-").isEmpty()) {
      return QueryResult.isOrdered(step.sql)
          ? rows.equals(step.marked(">"))
          : rows.stream().sorted().toList().equals(step.marked(">").stream().sorted().toList());
    }
    String text = String.join("\n", rows);
    int from = 0;
    for (String part : step.marked("+")) {
      from = text.indexOf(part, from);
      if (from < 0) {
        return false;
      }
      from += part.length();
    }
    return step.marked("-").stream().noneMatch(text::contains);
  }
}

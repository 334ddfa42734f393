package dev.sluice.sqltests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Keeps docs/sql.md true. */
class SqlPageTest {
  private static final Pattern NAME = Pattern.compile("`([a-z_0-9]+)`");

  @Test
  void namesEveryFunctionAndNoOther() throws Exception {
    Set<String> listed = new TreeSet<>();
    SqlPage.lines().stream()
        .filter(line -> line.startsWith("| `"))
        .flatMap(line -> NAME.matcher(line.substring(0, line.indexOf('|', 1))).results())
        .forEach(name -> listed.add(name.group(1)));
    Set<String> offered = new TreeSet<>();
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:");
        ResultSet functions = connection.getMetaData().getFunctions(null, null, null)) {
      while (functions.next()) {
        offered.add(functions.getString("FUNCTION_NAME").toLowerCase(Locale.ROOT));
      }
    }
    assertThat(offered.stream().filter(name -> !listed.contains(name))).as("not listed").isEmpty();
    assertThat(listed.stream().filter(name -> !offered.contains(name))).as("not offered").isEmpty();
  }

  @Test
  void everyExampleGivesItsResult() throws Exception {
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:")) {
      assertExamplesHold(connection);
    }
  }

  static void assertExamplesHold(Connection connection) throws IOException {
    List<String> wrong = new ArrayList<>();
    for (SqlPage.Example example : SqlPage.examples()) {
      String answer = firstValue(connection, example.query());
      if (!answer.equals(example.result())) {
        wrong.add(example.expression() + " gives " + answer);
      }
    }
    assertThat(wrong).isEmpty();
    assertThat(SqlPage.examples()).hasSizeGreaterThan(100);
  }

  private static String firstValue(Connection connection, String sql) {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      rows.next();
      return Objects.requireNonNullElse(rows.getString(1), "NULL");
    } catch (SQLException e) {
      return e.getMessage();
    }
  }
}

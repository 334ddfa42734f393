package dev.sluice.sqltests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Keeps docs/sql.md true. */
class SqlPageTest {
  private static final Pattern EXAMPLE = Pattern.compile("\\| `([^`]+)` \\| `([^`]+)` \\|$");
  private static final Pattern NAME = Pattern.compile("`([a-z_0-9]+)`");
  private static final String SAMPLE = " FROM (VALUES (1), (2), (2), (7), (NULL)) t(x)";

  private static List<String> page() throws IOException {
    Path docs = Path.of(Files.isDirectory(Path.of("docs")) ? "docs" : "../docs");
    return Files.readAllLines(docs.resolve("sql.md"));
  }

  @Test
  void namesEveryFunctionAndNoOther() throws Exception {
    Set<String> listed = new TreeSet<>();
    page().stream()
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
    int examples = 0;
    String from = "";
    for (String line : page()) {
      from = line.equals("### Aggregates") ? SAMPLE : from;
      from = line.equals("### Windows") ? SAMPLE + " ORDER BY x DESC NULLS LAST" : from;
      Matcher example = EXAMPLE.matcher(line.replace("\\|", "|"));
      if (example.find()) {
        String answer = firstValue(connection, "SELECT " + example.group(1) + from);
        wrong.addAll(
            answer.equals(example.group(2))
                ? List.of()
                : List.of(example.group(1) + " gives " + answer));
        examples++;
      }
    }
    assertThat(wrong).isEmpty();
    assertThat(examples).isGreaterThan(100);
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

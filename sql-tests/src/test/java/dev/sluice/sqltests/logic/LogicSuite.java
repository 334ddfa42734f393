package dev.sluice.sqltests.logic;

import java.io.IOException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs SQL Logic Test through the JDBC driver: select1 to select5 whole, and from each other folder
 * an equal number of queries, at even steps through scripts that are spread evenly over the folder.
 * Every statement of a chosen script is run.
 *
 * <p>Arguments: the number of queries to draw, and a pattern for the names of the suites. It fails
 * unless the records that miss are exactly the {@link KnownMisses}.
 */
public final class LogicSuite {
  private static final List<String> WHOLE =
      List.of("select1", "select2", "select3", "select4", "select5");
  private static final List<String> SAMPLED =
      List.of(
          "index/between",
          "index/commute",
          "index/delete",
          "index/in",
          "index/orderby",
          "index/orderby_nosort",
          "index/random",
          "index/view",
          "random/aggregates",
          "random/expr",
          "random/groupby",
          "random/select");

  /** A folder of small scripts on single features, too few to draw a share from. */
  private static final String EVIDENCE = "evidence";

  private static final int QUERIES_PER_SCRIPT = 1000;

  private final KnownMisses known = KnownMisses.read();
  private int surprises;

  private LogicSuite() throws IOException {}

  public static void main(String[] arguments) throws Exception {
    int share = Integer.parseInt(arguments[0]) / SAMPLED.size();
    URL anyScript =
        Objects.requireNonNull(LogicSuite.class.getResource("/test/select1.test"), "no scripts");
    LogicSuite suite = new LogicSuite();
    try (FileSystem jar = FileSystems.newFileSystem(anyScript.toURI(), Map.of())) {
      for (String name :
          Stream.of(WHOLE, SAMPLED, List.of(EVIDENCE)).flatMap(List::stream).toList()) {
        if (name.matches(arguments[1])) {
          Path path = jar.getPath("test", WHOLE.contains(name) ? name + ".test" : name);
          suite.run(name, path, SAMPLED.contains(name) ? share : Integer.MAX_VALUE);
        }
      }
    }
    System.out.printf("%d records differ from %s%n", suite.surprises, KnownMisses.FILE);
    System.exit(suite.surprises == 0 ? 0 : 1);
  }

  private void run(String name, Path path, int share) throws IOException, SQLException {
    List<Path> scripts = scripts(path, Math.max(1, share / QUERIES_PER_SCRIPT));
    long total = 0;
    for (Path script : scripts) {
      total +=
          LogicScript.read(script).stream().filter(LogicScript.Question.class::isInstance).count();
    }
    long asked = 0;
    long passed = 0;
    long seen = 0;
    for (Path script : scripts) {
      try (Connection connection = DriverManager.getConnection("jdbc:sluice:;threads=1");
          Statement statement = connection.createStatement()) {
        for (LogicScript.Step step : LogicScript.read(script)) {
          if (step instanceof LogicScript.Command command) {
            check(script, step, execute(statement, command));
          } else if (++seen * share / total > (seen - 1) * share / total) {
            Optional<String> miss = ask(statement, (LogicScript.Question) step);
            check(script, step, miss);
            asked++;
            passed += miss.isEmpty() ? 1 : 0;
          }
        }
      }
    }
    System.out.printf("%-22s %,8d of %,8d%n", name, passed, asked);
  }

  private static List<Path> scripts(Path path, int most) throws IOException {
    try (Stream<Path> files = Files.walk(path)) {
      List<Path> all = files.filter(Files::isRegularFile).sorted().toList();
      int count = Math.min(most, all.size());
      return IntStream.range(0, count)
          .mapToObj(i -> all.get((2 * i + 1) * all.size() / (2 * count)))
          .toList();
    }
  }

  /** Returns what went wrong, if anything did. */
  private static Optional<String> execute(Statement statement, LogicScript.Command command) {
    try {
      statement.execute(command.sql());
      return command.succeeds() ? Optional.empty() : Optional.of("was accepted");
    } catch (SQLException e) {
      return command.succeeds() ? Optional.of(describe(e)) : Optional.empty();
    }
  }

  /** Returns what went wrong, if anything did. */
  private static Optional<String> ask(Statement statement, LogicScript.Question question) {
    try (ResultSet result = statement.executeQuery(question.sql())) {
      List<String> answer = LogicAnswer.of(result, question);
      return answer.equals(question.answer())
          ? Optional.empty()
          : Optional.of("rows " + answer + ", expected " + question.answer());
    } catch (SQLException e) {
      return Optional.of(describe(e));
    }
  }

  private static String describe(SQLException failure) {
    return failure.getSQLState() + " " + failure.getMessage();
  }

  private void check(Path script, LogicScript.Step step, Optional<String> miss) {
    String place = script.subpath(1, script.getNameCount()) + ":" + step.line();
    known
        .surprise(place, miss)
        .ifPresent(
            surprise -> {
              surprises++;
              System.out.printf("%s %s%n    %s%n", place, surprise, step.sql());
            });
  }
}

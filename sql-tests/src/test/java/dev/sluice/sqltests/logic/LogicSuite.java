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
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs SQL Logic Test through the JDBC driver: select1 to select5 whole, and from each other folder
 * an equal number of queries, at even steps through scripts that are spread evenly over the folder.
 * Every statement of a chosen script is run.
 *
 * <p>Arguments: the number of queries to draw, and a pattern for the names of the suites. It fails
 * unless the first five pass whole and 99% of the others do.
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
  private static final int EXAMPLES = 3;
  private static final double REQUIRED_SHARE = 0.99;

  private final Map<String, List<String>> misses = new TreeMap<>();
  private long asked;
  private long passed;

  private LogicSuite() {}

  public static void main(String[] arguments) throws Exception {
    int share = Integer.parseInt(arguments[0]) / SAMPLED.size();
    URL anyScript =
        Objects.requireNonNull(LogicSuite.class.getResource("/test/select1.test"), "no scripts");
    LogicSuite whole = new LogicSuite();
    LogicSuite others = new LogicSuite();
    try (FileSystem jar = FileSystems.newFileSystem(anyScript.toURI(), Map.of())) {
      for (String name :
          Stream.of(WHOLE, SAMPLED, List.of(EVIDENCE)).flatMap(List::stream).toList()) {
        if (name.matches(arguments[1])) {
          boolean isWhole = WHOLE.contains(name);
          Path path = jar.getPath("test", isWhole ? name + ".test" : name);
          (isWhole ? whole : others)
              .run(name, path, SAMPLED.contains(name) ? share : Integer.MAX_VALUE);
        }
      }
    }
    whole.report("select1 to select5");
    others.report("the other folders");
    System.exit(whole.misses.isEmpty() && others.passed >= REQUIRED_SHARE * others.asked ? 0 : 1);
  }

  private void run(String name, Path path, int share) throws IOException, SQLException {
    List<Path> scripts = scripts(path, Math.max(1, share / QUERIES_PER_SCRIPT));
    long total = 0;
    for (Path script : scripts) {
      total +=
          LogicScript.read(script).stream().filter(LogicScript.Question.class::isInstance).count();
    }
    long askedBefore = asked;
    long passedBefore = passed;
    long seen = 0;
    for (Path script : scripts) {
      try (Connection connection = DriverManager.getConnection("jdbc:sluice:;threads=1");
          Statement statement = connection.createStatement()) {
        for (LogicScript.Step step : LogicScript.read(script)) {
          if (step instanceof LogicScript.Command command) {
            execute(statement, command, script);
          } else if (++seen * share / total > (seen - 1) * share / total) {
            ask(statement, (LogicScript.Question) step, script);
          }
        }
      }
    }
    System.out.printf("%-22s %,8d of %,8d%n", name, passed - passedBefore, asked - askedBefore);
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

  private void execute(Statement statement, LogicScript.Command command, Path script) {
    try {
      statement.execute(command.sql());
      if (!command.succeeds()) {
        miss("statement accepted", script + ": " + command.sql());
      }
    } catch (SQLException e) {
      if (command.succeeds()) {
        miss(
            "statement failed: " + kind(e),
            script + ": " + command.sql() + "\n      " + e.getMessage());
      }
    }
  }

  private void ask(Statement statement, LogicScript.Question question, Path script) {
    asked++;
    try (ResultSet result = statement.executeQuery(question.sql())) {
      List<String> answer = LogicAnswer.of(result, question);
      if (answer.equals(question.answer())) {
        passed++;
      } else {
        miss(
            "different rows",
            "%s: %s%n      %s, expected %s"
                .formatted(script, question.sql(), answer, question.answer()));
      }
    } catch (SQLException e) {
      miss(kind(e), script + ": " + question.sql() + "\n      " + e.getMessage());
    }
  }

  /** The message without what is particular to one query. */
  private static String kind(SQLException failure) {
    return failure.getSQLState()
        + " "
        + failure
            .getMessage()
            .replaceAll(" \\(line.*|\\b(\\w+\\.)?col\\d+", "")
            .replaceAll("-?\\d[\\d.]*", "N");
  }

  private void miss(String kind, String example) {
    misses.computeIfAbsent(kind, k -> new ArrayList<>()).add(example);
  }

  private void report(String title) {
    System.out.printf("%n%s: %,d of %,d queries pass%n", title, passed, asked);
    misses.forEach(
        (kind, examples) -> {
          System.out.printf("  %,d x %s%n", examples.size(), kind);
          examples.stream()
              .sorted(Comparator.comparingInt(String::length))
              .limit(Integer.getInteger("examples", EXAMPLES))
              .forEach(example -> System.out.println("    " + example));
        });
  }
}

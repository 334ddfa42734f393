package dev.sluice.sqltests.fuzz;

import dev.sluice.sqltests.Dice;
import dev.sluice.sqltests.fuzz.Oracle.Outcome;
import dev.sluice.sqltests.fuzz.Oracle.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Compares Sluice with DuckDB on random queries. A seed decides one round: its tables, its settings
 * and its queries. {@code docs/conformance.md} tells how to run it.
 */
public final class Fuzzer {
  static final int QUERIES_PER_SEED = 100;

  /** The last queries of each seed are long chains of steps. */
  private static final int CHAINS_PER_SEED = 2;

  private static final int SHRINKING_TRIES = 400;

  /** The size of a round's data and queries, and its memory limits. */
  enum Mode {
    /** Small data, for many queries a second. */
    ROOMY(300, 20_000, "1GB"),
    /** Enough data that joins, groups and sorts spill. */
    TIGHT(20_000, 150_000, "2MB", "4MB", "8MB");

    private final int mostRows;
    private final long budget;
    private final List<String> memoryLimits;

    Mode(int mostRows, long budget, String... memoryLimits) {
      this.mostRows = mostRows;
      this.budget = budget;
      this.memoryLimits = List.of(memoryLimits);
    }
  }

  /** A running cluster, and the folder that it serves, in which each round replaces the tables. */
  private record Cluster(String url, Path folder) {
    private static final List<String> METHODS =
        List.of("auto", "grace", "auto", "tij", "auto", "abj", "auto", "abj+");

    /** Returns the URL for the round. */
    String load(DataSet data, Path from, long seed) throws IOException {
      for (DataSet.Table table : data.tables()) {
        String file = table.name() + ".parquet";
        Files.copy(from.resolve(file), folder.resolve(file), StandardCopyOption.REPLACE_EXISTING);
      }
      return url + ";distribute=always;partitioning=" + METHODS.get((int) (seed % METHODS.size()));
    }
  }

  private final Mode mode;
  private final Path scratch;
  private final Consumer<String> faults;
  private final Oracle oracle;
  private final Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
  private final Map<String, Integer> symptoms = new HashMap<>();
  private Cluster cluster;

  /** The tables of a seed with a fault stay in a folder of {@code scratch}. */
  Fuzzer(Mode mode, Path scratch, Oracle oracle, Consumer<String> faults) {
    this.mode = mode;
    this.scratch = scratch;
    this.oracle = oracle;
    this.faults = faults;
  }

  /** Takes the first seed, the number of queries, the mode, and perhaps a {@link Cluster}. */
  public static void main(String[] arguments) throws IOException, SQLException {
    if (arguments.length != 3 && arguments.length != 5) {
      System.err.println("Usage: Fuzzer FIRST_SEED QUERIES roomy|tight [URL FOLDER]");
      System.exit(2);
    }
    long first = Long.parseLong(arguments[0]);
    int rounds = (Integer.parseInt(arguments[1]) + QUERIES_PER_SEED - 1) / QUERIES_PER_SEED;
    Mode mode = Mode.valueOf(arguments[2].toUpperCase(Locale.ROOT));
    boolean failed;
    try (Oracle oracle = new Oracle(Boolean.getBoolean("fuzz.arbitrated"))) {
      Fuzzer fuzzer =
          new Fuzzer(mode, Files.createTempDirectory("fuzz"), oracle, System.out::println);
      if (arguments.length == 5) {
        fuzzer.cluster = new Cluster(arguments[3], Path.of(arguments[4]));
      }
      for (int round = 1; round <= rounds; round++) {
        fuzzer.run(first + round - 1);
        if (round % 10 == 0 || round == rounds) {
          System.out.printf("Seeds %d to %d: %s%n", first, first + round - 1, fuzzer.counts);
        }
      }
      // One in a hundred may go unverified, and two more so that a short run is not left to luck.
      failed = !fuzzer.symptoms.isEmpty() || fuzzer.unverified() > rounds + 2;
    }
    System.exit(failed ? 1 : 0);
  }

  /** How many answers nothing has confirmed. */
  int unverified() {
    return Stream.of(Verdict.NO_REFERENCE, Verdict.TOO_MANY_ROWS, Verdict.OUT_OF_MEMORY)
        .mapToInt(verdict -> counts.getOrDefault(verdict, 0))
        .sum();
  }

  void run(long seed) throws IOException, SQLException {
    Dice dice = new Dice(seed);
    DataSet data = DataSet.generate(dice, mode.mostRows);
    Path folder = Files.createDirectory(scratch.resolve("seed" + seed));
    oracle.load(data, folder);
    String url =
        "jdbc:sluice:%s;threads=%s;memoryLimit=%s"
            .formatted(folder, dice.pick("1", "2", "3", "8"), dice.pick(mode.memoryLimits));
    url = cluster == null ? url : cluster.load(data, folder, seed);
    boolean isClean = true;
    try (Connection sluice = DriverManager.getConnection(url);
        PlanningWork planning = new PlanningWork(folder)) {
      for (int i = 0; i < QUERIES_PER_SEED; i++) {
        String place =
            "seed %d, query %d, %s%s".formatted(seed, i, url, changeSettings(sluice, dice));
        Queries.Query query =
            i < QUERIES_PER_SEED - CHAINS_PER_SEED
                ? new Queries(dice, data).statement(mode.budget)
                : new Chains(dice, data).query();
        isClean &= checkPlanning(planning, query.sql(), place) && check(sluice, query, place);
      }
    }
    if (isClean) {
      for (DataSet.Table table : data.tables()) {
        Files.delete(folder.resolve(table.name() + ".parquet"));
      }
      Files.delete(folder);
    }
  }

  private String changeSettings(Connection sluice, Dice dice) throws SQLException {
    String scheduler = dice.pick("progressive", "synchronous", "redistribute", "dynamic", "fixed");
    String batchRows =
        mode == Mode.TIGHT
            ? dice.pick("64", "256", "1024")
            : dice.pick("1", "2", "7", "64", "1024");
    try (Statement statement = sluice.createStatement()) {
      statement.execute("SET scheduler = '" + scheduler + "'");
      statement.execute("SET batchRows = " + batchRows);
    }
    return ";scheduler=" + scheduler + ";batchRows=" + batchRows;
  }

  private boolean checkPlanning(PlanningWork planning, Sql query, String place) {
    if (!planning.isExcessive(query.toString())) {
      return true;
    }
    symptoms.merge("SLOW_PLANNING", 1, Integer::sum);
    faults.accept("SLOW_PLANNING at %s%n  %s".formatted(place, query));
    return false;
  }

  private boolean check(Connection sluice, Queries.Query query, String place) {
    Function<String, Outcome> judge =
        sql -> oracle.judge(sluice, sql, query.isOrdered(), mode == Mode.TIGHT);
    Outcome outcome = judge.apply(query.sql().toString());
    counts.merge(outcome.verdict(), 1, Integer::sum);
    if (!outcome.verdict().isFault()) {
      return true;
    }
    // One error message is one fault, however often it comes; wrong rows may have any cause.
    if (symptoms.merge(outcome.symptom(), 1, Integer::sum) <= 2
        || outcome.verdict() == Verdict.WRONG_ROWS) {
      faults.accept(report(query.sql(), outcome, judge, place));
    }
    return false;
  }

  private static String report(
      Sql query, Outcome original, Function<String, Outcome> judge, String place) {
    AtomicReference<Outcome> last = new AtomicReference<>(original);
    Predicate<String> failsAlike =
        sql -> {
          Outcome outcome = judge.apply(sql);
          boolean alike =
              outcome.symptom().equals(original.symptom())
                  && (outcome.expected().error() == null || original.expected().error() != null);
          if (alike) {
            last.set(outcome);
          }
          return alike;
        };
    // Each try at a query that hangs would take the whole timeout.
    boolean hangs = original.actual().error() instanceof SQLTimeoutException;
    Sql shrunk = hangs ? query : query.shrink(failsAlike, SHRINKING_TRIES);
    Outcome outcome = last.get();
    return "%s at %s%n  %s%n  DuckDB: %s%n  Sluice: %s"
        .formatted(
            outcome.verdict(),
            place,
            shrunk,
            outcome.expected().describeAgainst(outcome.actual()),
            outcome.actual().describeAgainst(outcome.expected()));
  }
}

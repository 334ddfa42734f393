package dev.sluice.benchmarks.kernels;

import dev.sluice.benchmarks.data.Suite;
import dev.sluice.benchmarks.race.Lap;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Nanoseconds a row on one worker. Each kernel is run by the smallest query that is dominated by
 * it, over four million cached rows, so that it meets the same inlining as in real use.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class Kernels {
  /** The kernels, as queries over the skew suite. */
  public enum Kernel {
    SCAN_AND_SUM("SELECT sum(v) FROM fact"),
    RANGE_FILTER("SELECT count(*) FROM fact WHERE v BETWEEN 100 AND 600"),
    MODULO("SELECT sum(mod(v + id, 97)) FROM fact"),
    PROBE_BITMAP("SELECT sum(f.id + p.id) FROM fact f JOIN places p ON f.v = p.id"),
    PROBE_HASH_20K_KEYS("SELECT sum(f.v + d.v) FROM fact f JOIN d5 d ON f.k5 = d.k"),
    PROBE_HASH_200K_KEYS("SELECT sum(f.v + d.v) FROM fact f JOIN d1 d ON f.k1 = d.k"),
    BUILD_AND_PROBE_4M_KEYS("SELECT max(f.v + e.v) FROM fact f JOIN events e ON f.id = e.id"),
    GROUP_1K_KEYS("SELECT max(n) FROM (SELECT count(*) n FROM fact GROUP BY v) g"),
    GROUP_200K_KEYS("SELECT max(n) FROM (SELECT count(*) n FROM fact GROUP BY k1) g"),
    SORT("SELECT k1 FROM fact ORDER BY k1 OFFSET 3999999");

    private final String sql;

    Kernel(String sql) {
      this.sql = sql;
    }
  }

  @Param public Kernel kernel = Kernel.SCAN_AND_SUM;

  private @Nullable Connection connection;

  public static void run(Report report) throws IOException, SQLException, RunnerException {
    new Suite("skew", 1).folder();
    MarkdownTable table = new MarkdownTable("Kernel", "ns a row", "Times the plain scan");
    OptionsBuilder options = new OptionsBuilder();
    options.include(Kernels.class.getName()).shouldFailOnError(true).verbosity(VerboseMode.SILENT);
    double scan = 0;
    for (RunResult result : new Runner(options.build()).run()) {
      double nanos = result.getPrimaryResult().getScore();
      scan = scan == 0 ? nanos : scan;
      String name = result.getParams().getParam("kernel");
      table.row(name.toLowerCase(Locale.ROOT).replace('_', ' '), nanos, nanos / scan);
    }
    report.text("kernels", table);
  }

  @Setup
  public void open() throws IOException, SQLException {
    connection =
        DriverManager.getConnection("jdbc:sluice:" + new Suite("skew", 1).folder() + ";threads=1");
  }

  @TearDown
  public void close() throws SQLException {
    Objects.requireNonNull(connection).close();
  }

  @Benchmark
  @OperationsPerInvocation(4_000_000)
  public Lap rows() throws SQLException {
    return Lap.run(Objects.requireNonNull(connection), kernel.sql);
  }
}

package dev.sluice.benchmarks.balance;

import dev.sluice.benchmarks.race.Lap;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import dev.sluice.runtime.schedule.policy.Policy;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The speed-up of each skewed query: on two real threads, and simulated. */
public final class SpeedUps {
  private static final int LAPS = 5;

  private SpeedUps() {}

  public static void run(Report report) throws IOException, SQLException {
    MarkdownTable table =
        new MarkdownTable(
            "Query",
            "2 real threads",
            "2 simulated",
            "32 simulated",
            "32 simulated, `synchronous`");
    List<List<Double>> rows = new ArrayList<>();
    try (Lab lab = new Lab("skew");
        Connection one = connect(lab, 1);
        Connection two = connect(lab, 2)) {
      for (String sql : lab.suite().queries().values()) {
        Lap.run(one, sql);
        Lap.run(two, sql);
      }
      for (Map.Entry<String, String> query : lab.suite().queries().entrySet()) {
        String sql = query.getValue();
        double real = realSpeedUp(one, two, sql);
        Lab.Run alone = lab.run(sql, Policy.PROGRESSIVE, 1);
        List<Double> row =
            List.of(
                real,
                Lab.ratio(alone, lab.run(sql, Policy.PROGRESSIVE, 2)),
                Lab.ratio(alone, lab.run(sql, Policy.PROGRESSIVE, 32)),
                Lab.ratio(alone, lab.run(sql, Policy.SYNCHRONOUS, 32)));
        table.row(Stream.concat(Stream.of(query.getKey()), row.stream()).toArray());
        rows.add(row);
      }
    }
    Stream<Double> means =
        IntStream.range(0, 4)
            .mapToObj(c -> Report.geometricMean(rows.stream().map(row -> row.get(c)).toList()));
    table.row(Stream.concat(Stream.of("Geometric mean"), means).toArray());
    report.text("speed-ups", table);
  }

  private static double realSpeedUp(Connection one, Connection two, String sql)
      throws SQLException {
    List<Double> ratios = new ArrayList<>();
    for (int lap = 0; lap < LAPS; lap++) {
      ratios.add(Lap.run(one, sql).millis() / Lap.run(two, sql).millis());
    }
    return Report.median(ratios);
  }

  private static Connection connect(Lab lab, int threads) throws IOException, SQLException {
    return DriverManager.getConnection(
        "jdbc:sluice:" + lab.suite().folder() + ";threads=" + threads);
  }
}

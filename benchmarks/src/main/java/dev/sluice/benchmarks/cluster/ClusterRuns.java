package dev.sluice.benchmarks.cluster;

import dev.sluice.benchmarks.data.Suite;
import dev.sluice.benchmarks.race.Lap;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Balance between real nodes. */
public final class ClusterRuns {
  private static final String UNTUNED = "distribute=always;partitioning=grace;";
  private static final String STILL = "migration=off;stealing=off";
  private static final int WARM_UPS = 5;
  private static final int LAPS = 7;

  private ClusterRuns() {}

  /** The busiest node's output over the mean, in the join that puts out most, on four nodes. */
  public static void balance(Report report) throws IOException, SQLException {
    Suite suite = new Suite("lopsided", 1);
    Map<String, String> variants = new LinkedHashMap<>();
    for (String method : List.of("grace", "tij", "abj", "abj+", "auto")) {
      variants.put(method, "distribute=always;partitioning=" + method + ";" + STILL);
    }
    variants.put("grace with migration", UNTUNED + "stealing=off");
    variants.put("grace with stealing", UNTUNED + "migration=off");
    MarkdownTable table =
        new MarkdownTable(
            Stream.concat(Stream.of("Busiest node / mean"), suite.queries().keySet().stream())
                .toArray(String[]::new));
    MarkdownTable traffic = new MarkdownTable("Without skew", "Rows moved, of 4,000,000");
    try (NodeProcesses nodes = new NodeProcesses(suite.folder(), 4)) {
      for (Map.Entry<String, String> variant : variants.entrySet()) {
        List<Object> row = new ArrayList<>(List.of(variant.getKey()));
        try (Connection connection = nodes.connect(0, variant.getValue())) {
          traffic.row(
              variant.getKey(),
              rowsMoved(NodeProcesses.analyze(connection, suite.query("no skew"))));
          for (String sql : suite.queries().values()) {
            String profile = NodeProcesses.analyze(connection, sql);
            boolean moved = profile.contains("migration:") || profile.contains("stealing:");
            row.add(Report.format("%.2f%s", busiestOverMean(profile), moved ? " (moved)" : ""));
          }
        }
        table.row(row.toArray());
      }
    }
    report.text("cluster balance", table);
    report.text("cluster traffic", traffic);
  }

  /** Elapsed time on two nodes: with and without stealing, and against one node. */
  public static void time(Report report) throws IOException, SQLException {
    Suite lopsided = new Suite("lopsided", 1);
    try (NodeProcesses nodes = new NodeProcesses(lopsided.folder(), 2)) {
      String stealing = UNTUNED + "migration=off";
      report.text(
          "cluster stealing",
          race(nodes, lopsided, "No balancing", UNTUNED + STILL, "Stealing", stealing));
    }
    Suite skew = new Suite("skew", 1);
    try (NodeProcesses nodes = new NodeProcesses(skew.folder(), 2)) {
      report.text(
          "cluster speed-up",
          race(nodes, skew, "One node", "distribute=never", "Two nodes", "distribute=always"));
    }
  }

  private static MarkdownTable race(
      NodeProcesses nodes,
      Suite suite,
      String baseName,
      String base,
      String otherName,
      String other)
      throws SQLException {
    MarkdownTable table =
        new MarkdownTable("Query", baseName + ", ms", otherName + ", ms", "Times as fast");
    List<Double> ratios = new ArrayList<>();
    try (Connection first = nodes.connect(0, base);
        Connection second = nodes.connect(0, other)) {
      for (int pass = 0; pass < WARM_UPS; pass++) {
        for (String sql : suite.queries().values()) {
          Lap.run(first, sql);
          Lap.run(second, sql);
        }
      }
      for (Map.Entry<String, String> query : suite.queries().entrySet()) {
        List<Double> before = new ArrayList<>();
        List<Double> after = new ArrayList<>();
        for (int lap = 0; lap < LAPS; lap++) {
          before.add(Lap.run(first, query.getValue()).millis());
          after.add(Lap.run(second, query.getValue()).millis());
        }
        ratios.add(Report.median(before) / Report.median(after));
        table.row(
            query.getKey(),
            Report.median(before),
            Report.median(after),
            ratios.get(ratios.size() - 1));
      }
    }
    table.row("Geometric mean", "", "", Report.geometricMean(ratios));
    return table;
  }

  private static String rowsMoved(String profile) {
    Matcher moves = Pattern.compile("moved[a-z ]*: ([\\d,]+) rows").matcher(profile);
    return Report.format(
        "%,d",
        moves.results().mapToLong(found -> Long.parseLong(found.group(1).replace(",", ""))).sum());
  }

  private static double busiestOverMean(String profile) {
    Matcher rows = Pattern.compile("rows by node: \\[(.*)]").matcher(profile);
    return rows.results()
        .map(
            found ->
                Arrays.stream(found.group(1).split(", "))
                    .mapToLong(Long::parseLong)
                    .summaryStatistics())
        .max(Comparator.comparingLong(java.util.LongSummaryStatistics::getSum))
        .map(largest -> largest.getMax() / largest.getAverage())
        .orElseThrow();
  }
}

package dev.sluice.benchmarks.balance;

import dev.sluice.benchmarks.report.Charts;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.profile.TimelineChart;
import dev.sluice.runtime.schedule.policy.Policy;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The papers' experiments, on simulated workers. */
public final class Experiments {
  private static final List<Integer> WORKERS = List.of(1, 8, 16, 32, 64);
  private static final List<Integer> SKEWS = List.of(0, 2, 4, 6);
  private static final List<Integer> ERRORS = List.of(0, 10, 20, 30);
  private static final List<Policy> PAIR = List.of(Policy.PROGRESSIVE, Policy.SYNCHRONOUS);

  private final Report report;

  private Experiments(Report report) {
    this.report = report;
  }

  public static void run(Report report) throws IOException, SQLException {
    Experiments experiments = new Experiments(report);
    try (Lab lab = new Lab("skew")) {
      experiments.speedUp(lab, "even_bushy", List.of(Policy.values()));
      experiments.speedUp(lab, "product_skew", List.of(Policy.values()));
      experiments.speedUp(lab, "three_rows_explode", PAIR);
      experiments.costErrors(lab);
      experiments.concurrentSegments(lab);
      String sql = lab.suite().query("product_skew");
      List<Profile> runs =
          List.of(lab.profile(sql, Policy.SYNCHRONOUS, 8), lab.profile(sql, Policy.PROGRESSIVE, 8));
      report.picture("timelines", TimelineChart.of(runs));
    }
  }

  public static void risingSkew(Report report) throws IOException, SQLException {
    Experiments experiments = new Experiments(report);
    try (Lab lab = new Lab("rising")) {
      experiments.risingSkew(lab, "product");
      experiments.risingSkew(lab, "selectivity");
    }
  }

  private void speedUp(Lab lab, String query, List<Policy> policies) throws IOException {
    String sql = lab.suite().query(query);
    policies.forEach(policy -> lab.profile(sql, policy, 8));
    Lab.Run alone = lab.run(sql, Policy.SYNCHRONOUS, 1);
    Map<String, List<Double>> series = new LinkedHashMap<>();
    for (Policy policy : policies) {
      series.put(
          policy.toString(),
          WORKERS.stream().map(n -> Lab.ratio(alone, lab.run(sql, policy, n))).toList());
    }
    publish(query, "Simulated speed-up of " + query, "workers", WORKERS, series);
  }

  private void risingSkew(Lab lab, String query) throws IOException {
    IntFunction<String> sql = skew -> lab.suite().query(query).replace("${skew}", "" + skew);
    Map<String, List<Double>> series = new LinkedHashMap<>();
    for (Policy policy : PAIR) {
      List<Lab.Run> runs =
          SKEWS.stream().map(skew -> lab.run(sql.apply(skew), policy, 64)).toList();
      series.put(policy.toString(), Lab.againstFirst(runs));
    }
    String title = "Time on 64 simulated workers under " + query + " skew, against none";
    publish(query + "-skew", title, "% of the work in one place", SKEWS, series);
  }

  /** The costs are first set to those measured, so that an error of 0 is no error at all. */
  private void costErrors(Lab lab) throws IOException {
    String sql = lab.suite().query("even_bushy");
    Map<String, List<Double>> series = new LinkedHashMap<>();
    for (int workers : List.of(16, 64)) {
      Profile measured = lab.profile(sql, Policy.PROGRESSIVE, workers);
      Random random = new Random(workers);
      List<Lab.Run> runs = new ArrayList<>();
      for (int error : ERRORS) {
        runs.add(() -> lab.run(distorted(measured, error, random), Policy.FIXED, workers).once());
      }
      // Each run draws new errors, so the fastest would only be the luckiest.
      Stream<Double> times = runs.stream().skip(1).map(run -> Lab.ratio(run, runs.get(0)));
      series.put(workers + " workers", Stream.concat(Stream.of(1.0), times).toList());
    }
    publish(
        "cost-error",
        "Simulated time of fixed, against exact costs",
        "% error in costs",
        ERRORS,
        series);
  }

  private static QueryPlan distorted(Profile measured, int percent, Random random) {
    Map<Integer, QueryPlan.Note> notes = new TreeMap<>();
    new TreeMap<>(measured.nodes())
        .forEach(
            (id, node) -> {
              double factor = 1 + percent / 100.0 * (2 * random.nextDouble() - 1);
              notes.put(id, new QueryPlan.Note("", node.rows(), (1 + node.nanos()) * factor));
            });
    return new QueryPlan(measured.plan().segments(), notes);
  }

  private void concurrentSegments(Lab lab) throws IOException {
    List<Double> gains = new ArrayList<>();
    for (int workers : WORKERS) {
      QueryPlan together = lab.plan(lab.suite().query("even_bushy"), workers);
      List<Segment> chain = new ArrayList<>();
      for (Segment segment : together.segments()) {
        List<Integer> after = chain.isEmpty() ? List.of() : List.of(segment.id() - 1);
        chain.add(new Segment(segment.id(), segment.sink(), after, new Home(0, workers - 1)));
      }
      gains.add(
          Lab.ratio(
              lab.run(new QueryPlan(chain, together.notes()), Policy.PROGRESSIVE, workers),
              lab.run(together, Policy.PROGRESSIVE, workers)));
    }
    String title = "Simulated time of segments in turn, against at once";
    publish("segments", title, "workers", WORKERS, Map.of("even_bushy", gains));
  }

  private void publish(
      String name, String title, String xLabel, List<Integer> xs, Map<String, List<Double>> series)
      throws IOException {
    MarkdownTable table =
        new MarkdownTable(
            Stream.concat(Stream.of(xLabel), xs.stream().map(String::valueOf))
                .toArray(String[]::new));
    series.forEach((line, ys) -> table.row(Stream.concat(Stream.of(line), ys.stream()).toArray()));
    report.picture(name, Charts.lines(title, xLabel, xs, series));
    report.text(name, "![%s](figures/%s.svg)\n\n%s".formatted(title, name, table));
  }
}

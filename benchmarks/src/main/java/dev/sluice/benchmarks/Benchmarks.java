package dev.sluice.benchmarks;

import dev.sluice.benchmarks.balance.Experiments;
import dev.sluice.benchmarks.balance.SpeedUps;
import dev.sluice.benchmarks.client.Launch;
import dev.sluice.benchmarks.client.ServerFetch;
import dev.sluice.benchmarks.cluster.ClusterRuns;
import dev.sluice.benchmarks.cluster.Kills;
import dev.sluice.benchmarks.cluster.Model;
import dev.sluice.benchmarks.embedding.HostRace;
import dev.sluice.benchmarks.kernels.Kernels;
import dev.sluice.benchmarks.planning.Growth;
import dev.sluice.benchmarks.planning.PlanningTime;
import dev.sluice.benchmarks.race.CalciteRace;
import dev.sluice.benchmarks.race.CsvRace;
import dev.sluice.benchmarks.race.DuckDbRace;
import dev.sluice.benchmarks.race.Scaling;
import dev.sluice.benchmarks.report.Report;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the benchmarks, from the root of the repository. */
public final class Benchmarks {
  /** One of them. */
  private interface Part {
    void run(Report report) throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] arguments) throws Exception {
    Map<String, Part> parts = new LinkedHashMap<>();
    parts.put("duckdb", DuckDbRace::run);
    parts.put("calcite", CalciteRace::run);
    parts.put("scaling", Scaling::run);
    parts.put("kernels", Kernels::run);
    parts.put("csv", CsvRace::run);
    parts.put("launch", Launch::run);
    parts.put("fetch", ServerFetch::run);
    parts.put("embedding", HostRace::run);
    parts.put("planning", PlanningTime::run);
    parts.put("growth", Growth::run);
    parts.put("speed-ups", SpeedUps::run);
    parts.put("papers", Experiments::run);
    parts.put("rising-skew", Experiments::risingSkew);
    parts.put("cluster-model", Model::run);
    parts.put("cluster-balance", ClusterRuns::balance);
    parts.put("cluster-time", ClusterRuns::time);
    parts.put("cluster-kills", Kills::run);

    List<String> names = new ArrayList<>(List.of(arguments));
    Report report = new Report(names.remove("--publish"));
    if (!parts.keySet().containsAll(names)) {
      System.err.println("Usage: benchmarks/run [--publish] [PART...]");
      System.err.println("  PART       any of " + parts.keySet() + "; all if none is named");
      System.err.println("  --publish  also write the figures into docs/");
      System.exit(names.contains("--help") ? 0 : 2);
    }
    for (Map.Entry<String, Part> part : parts.entrySet()) {
      if (names.isEmpty() || names.contains(part.getKey())) {
        part.getValue().run(report);
      }
    }
  }
}

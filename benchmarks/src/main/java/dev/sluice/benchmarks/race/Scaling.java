package dev.sluice.benchmarks.race;

import dev.sluice.benchmarks.data.Suite;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** How time and memory grow with the data: TPC-H at two scales, each in a JVM of its own. */
public final class Scaling {
  private static final int PASSES = 5;

  private Scaling() {}

  public static void run(Report report) throws IOException, SQLException {
    MarkdownTable table = new MarkdownTable("Scale", "All 22 queries, ms", "Peak resident, MB");
    List<double[]> figures = new ArrayList<>();
    for (double scale : new double[] {0.3, 3}) {
      List<String> lines = ChildJvm.run(Scaling.class, new Suite("tpch", scale).folder());
      double[] measured = lines.stream().mapToDouble(Double::parseDouble).toArray();
      table.row(Double.toString(scale), measured[0], measured[1]);
      figures.add(measured);
    }
    table.row(
        "Growth", figures.get(1)[0] / figures.get(0)[0], figures.get(1)[1] / figures.get(0)[1]);
    report.text("scaling", table);
  }

  /** Prints the time of the median pass over a folder, then the peak memory, as Linux tells it. */
  public static void main(String[] arguments) throws IOException, SQLException {
    List<Double> passes = new ArrayList<>();
    try (Connection sluice = DriverManager.getConnection("jdbc:sluice:" + arguments[0])) {
      for (int pass = 0; pass < PASSES; pass++) {
        double millis = 0;
        for (String sql : new Suite("tpch", 1).queries().values()) {
          millis += Lap.run(sluice, sql).millis();
        }
        passes.add(millis);
      }
    }
    System.out.println(Report.median(passes));
    for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
      if (line.startsWith("VmHWM")) {
        System.out.println(Long.parseLong(line.replaceAll("\\D", "")) / 1024.0);
      }
    }
  }
}

package dev.sluice.benchmarks.client;

import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The time from starting a command to its end, for one small query. */
public final class Launch {
  private static final int RUNS = 3;
  private static final Path DISTRIBUTION = Path.of("cli", "target", "dist");

  /** Stock Calcite has no reader for Parquet, so it is spared the file and given values. */
  private static final String ON_VALUES =
      "SELECT count(*) AS answer FROM (VALUES 1, 2) AS a (k) JOIN (VALUES 1, 2) AS b (k) ON a.k = b.k";

  private static final String ON_FILES =
      "SELECT count(*) AS answer FROM nation JOIN region ON n_regionkey = r_regionkey";

  private Launch() {}

  public static void run(Report report) throws IOException, InterruptedException {
    Path folder = Files.createDirectories(Path.of("benchmarks", "target", "data", "launch"));
    String sluice = DISTRIBUTION.resolve("bin/sluice").toString();
    seconds(
        List.of(
            sluice,
            "-e",
            copy("n AS n_regionkey", folder.resolve("nation.parquet")),
            "-e",
            copy("n AS r_regionkey", folder.resolve("region.parquet")),
            "-e",
            ON_VALUES));
    Map<String, List<String>> commands = new LinkedHashMap<>();
    commands.put("Stock sqlline on `jdbc:calcite:`, a join of values", stockSqlline());
    commands.put("`sluice -e`, the same join", List.of(sluice, "-e", ON_VALUES));
    commands.put(
        "`sluice DIR -e`, a join of two Parquet files",
        List.of(sluice, folder.toString(), "-e", ON_FILES));

    Map<String, List<Double>> times = new LinkedHashMap<>();
    for (int run = 0; run < RUNS; run++) {
      for (Map.Entry<String, List<String>> command : commands.entrySet()) {
        times
            .computeIfAbsent(command.getKey(), name -> new ArrayList<>())
            .add(seconds(command.getValue()));
      }
    }
    double stock = Report.median(times.values().iterator().next());
    MarkdownTable table = new MarkdownTable("Command", "Seconds", "Against stock");
    times.forEach(
        (name, runs) -> table.row(name, Report.median(runs), Report.median(runs) / stock));
    report.text("launch", table);
  }

  private static String copy(String column, Path file) {
    return "COPY (SELECT " + column + " FROM (VALUES 1, 2) AS t (n)) TO '" + file + "'";
  }

  private static List<String> stockSqlline() throws IOException {
    try (Stream<Path> jars = Files.list(DISTRIBUTION.resolve("lib"))) {
      String classPath =
          jars.filter(jar -> !jar.getFileName().toString().startsWith("sluice-"))
              .map(Path::toString)
              .collect(Collectors.joining(File.pathSeparator));
      return List.of(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "-cp",
          classPath,
          "sqlline.SqlLine",
          "-u",
          "jdbc:calcite:",
          "-n",
          "",
          "-p",
          "",
          "--maxWidth=80",
          "-e",
          ON_VALUES);
    }
  }

  private static double seconds(List<String> command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0 || !output.matches("(?s).*\\| +2 +\\|.*")) {
      throw new IOException("No right answer from " + command.get(0) + ":\n" + output);
    }
    return (System.nanoTime() - start) / 1e9;
  }
}

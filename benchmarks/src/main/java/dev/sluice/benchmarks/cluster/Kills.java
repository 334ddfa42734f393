package dev.sluice.benchmarks.cluster;

import dev.sluice.benchmarks.data.Suite;
import dev.sluice.benchmarks.race.Lap;
import dev.sluice.benchmarks.report.Report;
import java.sql.Connection;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Kills nodes in the middle of queries, and fails if an answer is wrong or does not come. */
public final class Kills {
  private static final int KILLS = 20;
  private static final int PATIENCE_SECONDS = 30;

  private Kills() {}

  public static void run(Report report) throws Exception {
    Suite suite = new Suite("lopsided", 1);
    String sql = suite.query("skew in the second join");
    Random random = new Random(1);
    double slowest = 0;
    int interrupted = 0;
    ExecutorService client = Executors.newSingleThreadExecutor();
    try (NodeProcesses nodes = new NodeProcesses(suite.folder(), 3);
        Connection alone = nodes.connect(0, "distribute=never");
        Connection cluster = nodes.connect(0, "distribute=always;partitioning=abj+")) {
      Object[] expected = Lap.run(alone, sql).rows().get(0);
      for (int kill = 0; kill < KILLS; kill++) {
        int victim = 1 + random.nextInt(2);
        Future<Lap> running = client.submit(() -> Lap.run(cluster, sql));
        Thread.sleep(random.nextInt(1000));
        interrupted += running.isDone() ? 0 : 1;
        nodes.kill(victim);
        Lap lap = running.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        if (!Arrays.equals(lap.rows().get(0), expected)) {
          throw new IllegalStateException("Wrong answer after kill " + kill);
        }
        slowest = Math.max(slowest, lap.millis());
        nodes.restart(victim);
      }
      // The profile says what each node had reserved when the query came.
      String profile = NodeProcesses.analyze(cluster, sql);
      if (!profile.contains("reserved before the query, by node: [0, 0, 0]")) {
        throw new IllegalStateException("A node is missing, or still holds memory:\n" + profile);
      }
    } finally {
      client.shutdownNow();
    }
    report.text(
        "cluster kills",
        Report.format(
            "Of %d kills, %d came while the query ran. Every answer was right, the slowest took %.1f s,"
                + " and afterwards all three nodes took part and none held memory.",
            KILLS, interrupted, slowest / 1000));
  }
}

package dev.sluice.benchmarks.cluster;

import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import dev.sluice.cluster.balance.BucketLoad;
import dev.sluice.cluster.balance.JoinBalancer;
import dev.sluice.cluster.balance.JoinCostModel;
import dev.sluice.cluster.balance.PartitionTuning;
import dev.sluice.cluster.balance.ProbeReport;
import dev.sluice.cluster.balance.SlotRange;
import dev.sluice.cluster.balance.TuningMethod;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The balancing decisions at 64 nodes, on statistics alone. */
public final class Model {
  private static final int NODES = 64;
  private static final int BUCKETS = 256;
  private static final double NANOS_PER_PAIR = 4;

  private Model() {}

  public static void run(Report report) throws IOException {
    JoinCostModel paper = JoinCostModel.PAPER;
    MarkdownTable crossovers = new MarkdownTable("Degree of skew above which", "Paper", "Modelled");
    crossovers.row(
        "ABJ beats GRACE", "0.20", paper.crossover(TuningMethod.ABJ, TuningMethod.GRACE));
    crossovers.row(
        "TIJ beats GRACE", "0.45", paper.crossover(TuningMethod.TIJ, TuningMethod.GRACE));
    crossovers.row(
        "ABJ+ beats GRACE", "0.45", paper.crossover(TuningMethod.ABJ_PLUS, TuningMethod.GRACE));
    crossovers.row("TIJ beats ABJ", "0.60", paper.crossover(TuningMethod.TIJ, TuningMethod.ABJ));
    crossovers.row(
        "ABJ+ beats ABJ", "0.60", paper.crossover(TuningMethod.ABJ_PLUS, TuningMethod.ABJ));
    report.text("cluster crossovers", crossovers);

    MarkdownTable table =
        new MarkdownTable("Busiest node / mean, modelled", "No skew", "Zipf 0.5", "Zipf 1");
    for (TuningMethod method : TuningMethod.values()) {
      addRow(table, method.toString(), method, false, false);
    }
    addRow(table, "GRACE with migration", TuningMethod.GRACE, true, false);
    addRow(table, "GRACE with stealing", TuningMethod.GRACE, false, true);
    report.text("cluster model", table);
  }

  private static void addRow(
      MarkdownTable table, String name, TuningMethod method, boolean migration, boolean stealing) {
    JoinBalancer.Rules rules = new JoinBalancer.Rules(migration, stealing, true, 16);
    table.row(name, play(0, method, rules), play(0.5, method, rules), play(1, method, rules));
  }

  /** Plays a join in which the node that has done least so far is the next to ask for work. */
  private static double play(double zipf, TuningMethod method, JoinBalancer.Rules rules) {
    List<BucketLoad> buckets = new ArrayList<>();
    for (int rank = 1; rank <= BUCKETS; rank++) {
      buckets.add(
          new BucketLoad(
              4000, 400_000, 1e9 / Math.pow(rank, zipf), Collections.nCopies(NODES, 6000L)));
    }
    Collections.shuffle(buckets, new Random(1));
    ToDoubleFunction<SlotRange> pairs =
        range -> range.share() * buckets.get(range.bucket()).output();
    JoinBalancer balancer =
        new JoinBalancer(buckets, PartitionTuning.assign(method, buckets, NODES, true), rules);
    double[] done = new double[NODES];
    for (int node = 0; node < NODES; node++) {
      List<SlotRange> sample = balancer.sample(node);
      long[] found = new long[BUCKETS];
      sample.forEach(range -> found[range.bucket()] += (long) pairs.applyAsDouble(range));
      done[node] = LongStream.of(found).sum();
      long nanos = (long) (done[node] * NANOS_PER_PAIR);
      balancer.sampled(
          node, sample, new ProbeReport(LongStream.of(found).boxed().toList(), nanos, Set.of(), 0));
    }
    balancer.migrate();
    PriorityQueue<Integer> asking =
        new PriorityQueue<>(Comparator.comparingDouble(node -> done[node]));
    IntStream.range(0, NODES).forEach(asking::add);
    while (!asking.isEmpty()) {
      int node = asking.remove();
      List<SlotRange> ranges =
          balancer.next(node, new ProbeReport(List.of(), 0, Set.of(), 1L << 30));
      done[node] += ranges.stream().mapToDouble(pairs).sum();
      if (!ranges.isEmpty()) {
        asking.add(node);
      }
    }
    return Arrays.stream(done).max().orElseThrow() / Arrays.stream(done).average().orElseThrow();
  }
}

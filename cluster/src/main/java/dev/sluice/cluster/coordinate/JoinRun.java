package dev.sluice.cluster.coordinate;

import dev.sluice.cluster.balance.BucketLoad;
import dev.sluice.cluster.balance.JoinBalancer;
import dev.sluice.cluster.balance.PartitionTuning;
import dev.sluice.cluster.balance.ProbeReport;
import dev.sluice.cluster.balance.SlotRange;
import dev.sluice.cluster.balance.TuningMethod;
import dev.sluice.cluster.exchange.BucketCounts;
import dev.sluice.cluster.exchange.Traffic;
import dev.sluice.cluster.node.Request;
import dev.sluice.cluster.node.StageResult;
import dev.sluice.cluster.plan.Stage;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a stage that a partitioned join feeds: tuning before it, migration and stealing in it. */
final class JoinRun {
  /** With fewer rows and pairs than this, a join ends sooner than it could be balanced. */
  private static final double WORTH_BALANCING = 300_000;

  private final NodeCalls calls;
  private final PlanNode.PartitionedJoin join;
  private final ClusterSettings settings;
  private final ClusterProfile profile;
  private final BucketCounts build;
  private final BucketCounts probe;
  private final List<BucketLoad> buckets = new ArrayList<>();

  JoinRun(
      NodeCalls calls,
      PlanNode.PartitionedJoin join,
      ClusterSettings settings,
      IntFunction<Map<Integer, BucketCounts>> counts,
      ClusterProfile profile) {
    this.calls = calls;
    this.join = join;
    this.settings = settings;
    this.profile = profile;
    Map<Integer, BucketCounts> builds = counts.apply(join.buildStage());
    Map<Integer, BucketCounts> probes = counts.apply(join.probeStage());
    build = BucketCounts.sum(List.copyOf(builds.values()));
    probe = BucketCounts.sum(List.copyOf(probes.values()));
    for (int b = 0; b < build.rows().length; b++) {
      int bucket = b;
      List<Long> rowsAt =
          IntStream.range(0, calls.nodes())
              .mapToObj(node -> rows(builds.get(node), bucket) + rows(probes.get(node), bucket))
              .toList();
      buckets.add(new BucketLoad(build.rows()[b], probe.rows()[b], build.pairs(b, probe), rowsAt));
    }
  }

  List<StageResult> run(Stage stage) {
    TuningMethod method = settings.partitioning();
    if (method == null) {
      method =
          PartitionTuning.choose(buckets, calls.nodes(), (build.rowBytes() + probe.rowBytes()) / 2);
    }
    boolean relocated = relocate(method);
    JoinBalancer balancer = tune(method);
    calls.askAll(node -> new Request.Start(stage.id(), relocated));

    ProbeReport[] reports = new ProbeReport[calls.nodes()];
    IntConsumer sample =
        node -> {
          List<SlotRange> ranges = balancer.sample(node);
          reports[node] =
              calls.ask(node, new Request.Probe(stage.id(), ranges, balancer.balances()));
          balancer.sampled(node, ranges, reports[node]);
        };
    // The nodes pause together after their samples, so that the moves rest on all of them.
    calls.forEachNode(sample);
    balancer.migrate();
    calls.forEachNode(
        node -> {
          for (List<SlotRange> ranges = balancer.next(node, reports[node]);
              !ranges.isEmpty();
              ranges = balancer.next(node, reports[node])) {
            reports[node] = calls.ask(node, new Request.Probe(stage.id(), ranges, false));
          }
        });
    balancer.decisions().forEach(decision -> profile.note(join.id(), decision));
    return calls.askAll(node -> new Request.Finish(stage.id()));
  }

  private JoinBalancer tune(TuningMethod method) {
    boolean divisible = !join.join().kind().tracksBuild();
    List<List<SlotRange>> assignment =
        PartitionTuning.assign(method, buckets, calls.nodes(), divisible);
    long split =
        assignment.stream()
            .flatMap(List::stream)
            .filter(p -> p.from() == 0 && p.share() < 1)
            .count();
    profile.note(join.id(), "partitioning: %s, %d buckets split".formatted(method, split));
    double size = buckets.stream().mapToDouble(b -> b.probeRows() + b.output()).sum();
    boolean large = size >= WORTH_BALANCING;
    return new JoinBalancer(
        buckets,
        assignment,
        new JoinBalancer.Rules(
            large && settings.migration(),
            large && settings.stealing(),
            divisible,
            build.rowBytes()));
  }

  /** The first move of the methods that have two: TIJ spreads rows evenly, ABJ does as GRACE. */
  private boolean relocate(TuningMethod method) {
    if (method != TuningMethod.TIJ && method != TuningMethod.ABJ) {
      return false;
    }
    IntFunction<List<SlotRange>> ranges =
        node ->
            method == TuningMethod.ABJ
                ? PartitionTuning.staticBuckets(node, calls.nodes(), buckets.size())
                : IntStream.range(0, buckets.size())
                    .mapToObj(bucket -> SlotRange.part(bucket, node, calls.nodes()))
                    .toList();
    PlanNode.Join node = join.join();
    List<Integer> buildKeys = node.keys().stream().map(JoinKey::buildColumn).toList();
    List<Integer> probeKeys = node.keys().stream().map(JoinKey::probeColumn).toList();
    List<Traffic> moved = new ArrayList<>();
    moved.addAll(
        calls.askAll(
            n ->
                new Request.Relocate(
                    join.buildStage(), node.build().types(), buildKeys, ranges.apply(n))));
    moved.addAll(
        calls.askAll(
            n ->
                new Request.Relocate(
                    join.probeStage(), node.probe().types(), probeKeys, ranges.apply(n))));
    Traffic total = moved.stream().reduce(Traffic.NONE, Traffic::plus);
    profile.note(join.id(), "moved before tuning: " + ClusterProfile.describe(total));
    return true;
  }

  private static long rows(@Nullable BucketCounts counts, int bucket) {
    return counts == null ? 0 : counts.rows()[bucket];
  }
}

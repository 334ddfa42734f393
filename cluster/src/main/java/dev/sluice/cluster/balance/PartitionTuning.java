package dev.sluice.cluster.balance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives buckets to nodes before a join. Beyond the paper, a bucket weighs what it is predicted to
 * put out, and one that is too heavy is split: each node gets some of its probe rows and a copy of
 * its build rows.
 */
public final class PartitionTuning {
  /** A bucket is split if it weighs more than this share of what a node should get. */
  private static final double HEAVY = 0.25;

  private final List<BucketLoad> buckets;
  private final List<List<SlotRange>> assigned = new ArrayList<>();
  private final double[] loads;
  private final double fairLoad;

  private PartitionTuning(List<BucketLoad> buckets, int nodes) {
    this.buckets = buckets;
    this.loads = new double[nodes];
    this.fairLoad = buckets.stream().mapToDouble(BucketLoad::weight).sum() / nodes;
    for (int node = 0; node < nodes; node++) {
      assigned.add(new ArrayList<>());
    }
  }

  /** The buckets that belong to a node without tuning. */
  public static List<SlotRange> staticBuckets(int node, int nodes, int buckets) {
    return IntStream.range(0, buckets)
        .filter(bucket -> staticOwner(bucket, nodes) == node)
        .mapToObj(SlotRange::whole)
        .toList();
  }

  /** The method that the cost model prefers for the skew that GRACE would leave. */
  public static TuningMethod choose(List<BucketLoad> buckets, int nodes, double rowBytes) {
    double[] loads = loads(assign(TuningMethod.GRACE, buckets, nodes, false), buckets);
    double total = Arrays.stream(loads).sum();
    double skewed = Arrays.stream(loads).max().orElse(0);
    if (nodes == 1 || skewed == 0) {
      return TuningMethod.GRACE;
    }
    double unskewed = (total - skewed) / (nodes - 1);
    return JoinCostModel.of(nodes, total, rowBytes).cheapest((skewed - unskewed) / skewed);
  }

  /** For each node, its slot ranges. Together they are every slot of every bucket, once. */
  public static List<List<SlotRange>> assign(
      TuningMethod method, List<BucketLoad> buckets, int nodes, boolean maySplit) {
    PartitionTuning tuning = new PartitionTuning(buckets, nodes);
    List<Integer> heaviestFirst =
        new ArrayList<>(IntStream.range(0, buckets.size()).boxed().toList());
    heaviestFirst.sort(Comparator.comparingDouble(bucket -> -buckets.get(bucket).weight()));
    if (maySplit && method != TuningMethod.GRACE) {
      heaviestFirst.removeIf(tuning::splitIfHeavy);
    }
    if (method == TuningMethod.ABJ) {
      heaviestFirst.removeIf(tuning::retainIfItFits);
    }
    for (int bucket : heaviestFirst) {
      int node =
          switch (method) {
            case GRACE -> staticOwner(bucket, nodes);
            case TIJ, ABJ -> tuning.lightest();
            case ABJ_PLUS -> tuning.nearestWithRoom(bucket);
          };
      tuning.give(node, SlotRange.whole(bucket));
    }
    return tuning.assigned;
  }

  /** The weight that an assignment gives each node. */
  public static double[] loads(List<List<SlotRange>> assignment, List<BucketLoad> buckets) {
    return assignment.stream()
        .mapToDouble(
            own ->
                own.stream().mapToDouble(p -> p.share() * buckets.get(p.bucket()).weight()).sum())
        .toArray();
  }

  private static int staticOwner(int bucket, int nodes) {
    return bucket % nodes;
  }

  private boolean splitIfHeavy(int bucket) {
    BucketLoad load = buckets.get(bucket);
    if (load.weight() <= HEAVY * fairLoad) {
      return false;
    }
    // A copy must earn its keep: it has to cause more work than building it is.
    double affordable = load.weight() / Math.max(1, load.buildRows());
    double needed = Math.ceil(load.weight() / (HEAVY * fairLoad / 2));
    int ways =
        (int) Math.min(Math.min(loads.length, SlotRange.SLOTS), Math.min(affordable, needed));
    if (ways < 2) {
      return false;
    }
    List<Integer> lightest = new ArrayList<>(IntStream.range(0, loads.length).boxed().toList());
    lightest.sort(Comparator.comparingDouble(node -> loads[node]));
    for (int i = 0; i < ways; i++) {
      give(lightest.get(i), SlotRange.part(bucket, i, ways));
    }
    return true;
  }

  private boolean retainIfItFits(int bucket) {
    int owner = staticOwner(bucket, loads.length);
    boolean fits = hasRoom(owner, bucket);
    if (fits) {
      give(owner, SlotRange.whole(bucket));
    }
    return fits;
  }

  /** The node that holds most of the bucket already, among those that it would not overload. */
  private int nearestWithRoom(int bucket) {
    List<Long> rowsAt = buckets.get(bucket).rowsAt();
    return IntStream.range(0, loads.length)
        .filter(node -> hasRoom(node, bucket))
        .boxed()
        .max(Comparator.comparing(rowsAt::get))
        .orElseGet(this::lightest);
  }

  private boolean hasRoom(int node, int bucket) {
    return loads[node] + buckets.get(bucket).weight() <= fairLoad;
  }

  private int lightest() {
    int lightest = 0;
    for (int node = 1; node < loads.length; node++) {
      lightest = loads[node] < loads[lightest] ? node : lightest;
    }
    return lightest;
  }

  private void give(int node, SlotRange range) {
    assigned.get(node).add(range);
    loads[node] += range.share() * buckets.get(range.bucket()).weight();
  }
}

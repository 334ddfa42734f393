package dev.sluice.cluster.balance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Hands out the slot ranges of one partitioned join. Every slot of every bucket is in exactly one
 * node's queue until it is handed out, and moves only change queues: so no row is lost or doubled,
 * however they are timed. Any thread may call it.
 */
public final class JoinBalancer {
  /**
   * How the join may be balanced while it runs.
   *
   * @param divisible whether several nodes may probe one bucket
   */
  public record Rules(
      boolean migration, boolean stealing, boolean divisible, double buildRowBytes) {}

  private static final int SAMPLE_SLOTS = 8;
  private static final int SLOTS_PER_TURN = 14;

  /** How far above the mean a node's estimated work may be, and still count as even. */
  private static final double EVEN_WORK = 1.1;

  /**
   * A sample that takes this much longer than the mean shows a slow node, or skew further down the
   * pipeline. Less may be the compiler or the collector.
   */
  private static final double LATE_NANOS = 100e6;

  /** Nanoseconds to send a build row and insert it, and for each of its bytes. */
  private static final double COPY_ROW_NANOS = 20;

  private static final double COPY_BYTE_NANOS = 1;
  private static final int INDEX_BYTES = 48;

  private final List<BucketLoad> buckets;
  private final Rules rules;
  private final List<List<SlotRange>> queues = new ArrayList<>();
  private final int[] bucketsGiven;
  private final List<String> decisions = new ArrayList<>();

  // What the samples showed: rows probed and pairs found, by bucket and by node.
  private final double[] probed;
  private final double[] found;
  private final double[] pairsPerRow;
  private final double[] sampleNanos;
  private double sampleRows;

  /** How much a node gets at a time. What it has been given cannot be stolen. */
  private int slotsPerTurn = SlotRange.SLOTS;

  public JoinBalancer(List<BucketLoad> buckets, List<List<SlotRange>> assignment, Rules rules) {
    this.buckets = buckets;
    this.rules = rules;
    assignment.forEach(ranges -> queues.add(new ArrayList<>(ranges)));
    bucketsGiven = assignment.stream().mapToInt(List::size).toArray();
    probed = new double[buckets.size()];
    found = new double[buckets.size()];
    pairsPerRow = new double[assignment.size()];
    sampleNanos = new double[assignment.size()];
  }

  /** Whether nodes should probe a sample first; otherwise they get everything at once. */
  public boolean balances() {
    return rules.migration() || rules.stealing();
  }

  /** A node's first slot ranges. */
  public synchronized List<SlotRange> sample(int node) {
    return take(node, balances() ? SAMPLE_SLOTS : SlotRange.SLOTS);
  }

  public synchronized void sampled(int node, List<SlotRange> ranges, ProbeReport report) {
    double rows = 0;
    double pairs = 0;
    for (SlotRange range : report.pairs().isEmpty() ? List.<SlotRange>of() : ranges) {
      int bucket = range.bucket();
      probed[bucket] += probeRows(range);
      found[bucket] += report.pairs().get(bucket);
      rows += probeRows(range);
      pairs += report.pairs().get(bucket);
    }
    pairsPerRow[node] = pairs / Math.max(1, rows);
    sampleRows += rows + pairs;
    sampleNanos[node] = report.nanos();
  }

  /**
   * Moves lines if that pays. Called while all nodes pause after their samples. If all then look
   * like ending together, they get the rest at once: each turn costs a pass over the buckets.
   */
  public synchronized void migrate() {
    if (rules.migration()) {
      apply("migration", Migration.plan(lines()));
    }
    if (rules.stealing() && !looksEven()) {
      slotsPerTurn = SLOTS_PER_TURN;
    }
  }

  /** A node's next slot ranges, stolen if it has none of its own; none if it is done. */
  public synchronized List<SlotRange> next(int node, ProbeReport last) {
    if (queues.get(node).isEmpty() && rules.stealing()) {
      apply("stealing", Stealing.plan(node, lines(), last.copied(), last.freeBytes()));
    }
    return take(node, slotsPerTurn);
  }

  /** What was moved, and why, in words. */
  public synchronized List<String> decisions() {
    return List.copyOf(decisions);
  }

  /**
   * Takes some slots of each slot range or, if buckets must stay whole, that share of the buckets.
   */
  private List<SlotRange> take(int node, int slots) {
    List<SlotRange> queue = queues.get(node);
    if (!rules.divisible()) {
      int count =
          slots == SlotRange.SLOTS
              ? queue.size()
              : 1 + bucketsGiven[node] * slots / SlotRange.SLOTS;
      List<SlotRange> front = queue.subList(0, Math.min(queue.size(), count));
      List<SlotRange> taken = List.copyOf(front);
      front.clear();
      return taken;
    }
    // Rounding up, a slot range that is a quarter of a bucket is still sampled in its proportion.
    List<SlotRange> taken =
        queue.stream()
            .map(p -> p.first(slots == SAMPLE_SLOTS ? (p.slots() + 7) / 8 : slots))
            .toList();
    taken.forEach(range -> remove(queue, range));
    return taken;
  }

  private List<List<HashLine>> lines() {
    return IntStream.range(0, queues.size())
        .mapToObj(node -> queues.get(node).stream().map(range -> line(node, range)).toList())
        .toList();
  }

  /** The pairs that remain are those found for each row so far, times the rows that remain. */
  private HashLine line(int node, SlotRange range) {
    int bucket = range.bucket();
    double ratio = probed[bucket] > 0 ? found[bucket] / probed[bucket] : pairsPerRow[node];
    double work = probeRows(range) * (1 + ratio) * nanosPerRow();
    long buildRows = buckets.get(bucket).buildRows();
    return new HashLine(
        range,
        work,
        buildRows * (COPY_ROW_NANOS + COPY_BYTE_NANOS * rules.buildRowBytes()),
        (long) (buildRows * (2 * rules.buildRowBytes() + INDEX_BYTES)),
        rules.divisible());
  }

  private double nanosPerRow() {
    return Arrays.stream(sampleNanos).sum() / Math.max(1, sampleRows);
  }

  private boolean looksEven() {
    DoubleSummaryStatistics work =
        lines().stream().mapToDouble(HashLine::total).summaryStatistics();
    DoubleSummaryStatistics times = Arrays.stream(sampleNanos).summaryStatistics();
    return work.getMax() <= EVEN_WORK * work.getAverage()
        && times.getMax() - times.getAverage() < LATE_NANOS;
  }

  private double probeRows(SlotRange range) {
    return range.share() * buckets.get(range.bucket()).probeRows();
  }

  private void apply(String kind, List<Move> moves) {
    Map<String, List<Move>> byRoute = new TreeMap<>();
    for (Move move : moves) {
      remove(queues.get(move.from()), move.range());
      queues.get(move.to()).add(move.range());
      String route = "from node " + move.from() + " to node " + move.to();
      byRoute.computeIfAbsent(route, key -> new ArrayList<>()).add(move);
    }
    byRoute.forEach(
        (route, moved) ->
            decisions.add(
                "%s: %d hash lines %s, about %.0f ms of work"
                    .formatted(
                        kind,
                        moved.size(),
                        route,
                        moved.stream().mapToDouble(Move::work).sum() / 1e6)));
  }

  /** Removes the first slots of a slot range that is in the queue. */
  private static void remove(List<SlotRange> queue, SlotRange first) {
    for (int i = 0; i < queue.size(); i++) {
      SlotRange queued = queue.get(i);
      if (queued.bucket() == first.bucket() && queued.from() == first.from()) {
        if (queued.equals(first)) {
          queue.remove(i);
        } else {
          queue.set(i, queued.without(first));
        }
        return;
      }
    }
    throw new IllegalStateException(first + " is not in the queue");
  }
}

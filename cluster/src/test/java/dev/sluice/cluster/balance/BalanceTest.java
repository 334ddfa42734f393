package dev.sluice.cluster.balance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Properties of the three balancing decisions, on seeded statistics. */
class BalanceTest {
  private static final int BUCKETS = 256;

  @Test
  void theCostModelHasThePapersCrossovers() {
    assertThat(crossover(TuningMethod.ABJ, TuningMethod.GRACE)).isBetween(0.18, 0.25);
    assertThat(crossover(TuningMethod.TIJ, TuningMethod.GRACE)).isBetween(0.40, 0.52);
    assertThat(crossover(TuningMethod.ABJ_PLUS, TuningMethod.GRACE)).isBetween(0.40, 0.52);
    assertThat(crossover(TuningMethod.ABJ_PLUS, TuningMethod.ABJ)).isBetween(0.52, 0.68);
  }

  @ParameterizedTest
  @EnumSource(TuningMethod.class)
  void tuningGivesEverySlotToOneNodeAndEvensTheLoad(TuningMethod method) {
    for (int seed = 0; seed < 60; seed++) {
      int nodes = 1 + seed % 8;
      List<BucketLoad> buckets = buckets(new Random(seed), nodes, seed % 4);
      List<List<SlotRange>> assignment = PartitionTuning.assign(method, buckets, nodes, true);
      assertEachSlotOnce(assignment.stream().flatMap(List::stream).toList());
      double[] loads = PartitionTuning.loads(assignment, buckets);
      if (method != TuningMethod.GRACE) {
        assertThat(Arrays.stream(loads).max().orElseThrow())
            .isLessThan(1.15 * Arrays.stream(loads).average().orElseThrow());
      }
    }
  }

  @Test
  void theDefaultTunesOnlyWhereThereIsSkew() {
    assertThat(PartitionTuning.choose(buckets(new Random(1), 4, 0), 4, 16))
        .isEqualTo(TuningMethod.GRACE);
    assertThat(PartitionTuning.choose(buckets(new Random(1), 4, 1), 4, 16))
        .isNotEqualTo(TuningMethod.GRACE);
  }

  @Test
  void whateverMovesEachSlotIsProbedOnceAndNothingMovesWithoutSkew() {
    int moved = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      int nodes = 2 + random.nextInt(5);
      int hotBuckets = random.nextInt(4);
      boolean divisible = random.nextInt(4) > 0;
      List<BucketLoad> buckets = buckets(random, nodes, hotBuckets);
      JoinBalancer balancer =
          new JoinBalancer(
              buckets,
              PartitionTuning.assign(TuningMethod.GRACE, buckets, nodes, divisible),
              new JoinBalancer.Rules(random.nextBoolean(), random.nextBoolean(), divisible, 16));
      List<SlotRange> probed = probeAll(balancer, buckets, nodes, random);

      assertEachSlotOnce(probed);
      assertThat(divisible || probed.size() == BUCKETS).as("whole buckets").isTrue();
      assertThat(hotBuckets > 0 || balancer.decisions().isEmpty()).as("seed %d", seed).isTrue();
      moved += balancer.decisions().isEmpty() ? 0 : 1;
    }
    assertThat(moved).isGreaterThan(50);
  }

  @Test
  void migrationNeverRaisesTheLargestLoadAndSkipsWhatCostsTooMuch() {
    HashLine hot = new HashLine(SlotRange.whole(0), 640e6, 1e6, 100, true);
    List<Move> moves = Migration.plan(List.of(List.of(hot), List.of()));
    assertThat(moves).containsExactly(new Move(new SlotRange(0, 0, 32), 0, 1, 320e6));
    HashLine dear = new HashLine(SlotRange.whole(0), 640e6, 400e6, 100, true);
    assertThat(Migration.plan(List.of(List.of(dear), List.of()))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"30, false", "900, true"})
  void evenWorkIsStolenOnlyFromANodeWhoseSampleWasFarSlower(long millis, boolean stolen) {
    List<BucketLoad> buckets = buckets(new Random(1), 2, 0);
    JoinBalancer balancer =
        new JoinBalancer(
            buckets,
            PartitionTuning.assign(TuningMethod.GRACE, buckets, 2, true),
            new JoinBalancer.Rules(false, true, true, 16));
    ProbeReport report = null;
    for (int node = 0; node < 2; node++) {
      long nanos = (node == 0 ? 10 : millis) * 1_000_000;
      report = new ProbeReport(Collections.nCopies(BUCKETS, 500L), nanos, Set.of(), 1L << 30);
      balancer.sampled(node, balancer.sample(node), report);
    }
    balancer.migrate();

    balancer.next(1, report);
    for (int turn = 0; turn < 10; turn++) {
      balancer.next(0, report);
    }

    assertThat(balancer.decisions().isEmpty()).isNotEqualTo(stolen);
  }

  @Test
  void aThiefNeedsMemoryUnlessItHasTheBucketAlready() {
    List<List<HashLine>> lines =
        List.of(List.of(), List.of(new HashLine(SlotRange.whole(7), 640e6, 1e6, 5000, true)));
    assertThat(Stealing.plan(0, lines, Set.of(), 4999)).isEmpty();
    assertThat(Stealing.plan(0, lines, Set.of(), 5000)).hasSize(1);
    assertThat(Stealing.plan(0, lines, Set.of(7), 0)).hasSize(1);
  }

  /** Plays a join in which the nodes ask for work in a random order. */
  private static List<SlotRange> probeAll(
      JoinBalancer balancer, List<BucketLoad> buckets, int nodes, Random random) {
    List<SlotRange> probed = new ArrayList<>();
    ProbeReport report = null;
    for (int node = 0; node < nodes; node++) {
      List<SlotRange> sample = balancer.sample(node);
      long[] pairs = new long[BUCKETS];
      sample.forEach(
          p -> pairs[p.bucket()] += (long) (p.share() * buckets.get(p.bucket()).output()));
      long nanos = 4 * LongStream.of(pairs).sum();
      report = new ProbeReport(LongStream.of(pairs).boxed().toList(), nanos, Set.of(), 1L << 30);
      balancer.sampled(node, sample, report);
      probed.addAll(sample);
    }
    balancer.migrate();
    List<Integer> active = new ArrayList<>(IntStream.range(0, nodes).boxed().toList());
    while (!active.isEmpty()) {
      Integer node = active.get(random.nextInt(active.size()));
      if (!probed.addAll(balancer.next(node, report))) {
        active.remove(node);
      }
    }
    return probed;
  }

  private static List<BucketLoad> buckets(Random random, int nodes, int hot) {
    List<BucketLoad> buckets = new ArrayList<>();
    for (int b = 0; b < BUCKETS; b++) {
      long rows = 4000 + random.nextInt(200);
      List<Long> rowsAt = random.longs(nodes, 0, rows).boxed().toList();
      buckets.add(
          new BucketLoad(rows, rows, b < hot ? 2e7 + random.nextInt(20_000_000) : rows, rowsAt));
    }
    Collections.shuffle(buckets, random);
    return buckets;
  }

  private static void assertEachSlotOnce(List<SlotRange> ranges) {
    int[] times = new int[BUCKETS * SlotRange.SLOTS];
    ranges.forEach(
        p ->
            IntStream.range(p.from(), p.to())
                .forEach(s -> times[p.bucket() * SlotRange.SLOTS + s]++));
    assertThat(times).containsOnly(1);
  }

  private static double crossover(TuningMethod better, TuningMethod worse) {
    return JoinCostModel.PAPER.crossover(better, worse);
  }
}

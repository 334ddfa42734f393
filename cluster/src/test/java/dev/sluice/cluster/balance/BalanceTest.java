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
    assertThat(crossover(Method.ABJ, Method.GRACE)).isBetween(0.18, 0.25);
    assertThat(crossover(Method.TIJ, Method.GRACE)).isBetween(0.40, 0.52);
    assertThat(crossover(Method.ABJ_PLUS, Method.GRACE)).isBetween(0.40, 0.52);
    assertThat(crossover(Method.ABJ_PLUS, Method.ABJ)).isBetween(0.52, 0.68);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void tuningGivesEverySlotToOneNodeAndEvensTheLoad(Method method) {
    for (int seed = 0; seed < 60; seed++) {
      int nodes = 1 + seed % 8;
      List<BucketLoad> buckets = buckets(new Random(seed), nodes, seed % 4);
      List<List<Portion>> assignment = PartitionTuning.assign(method, buckets, nodes, true);
      assertEachSlotOnce(assignment.stream().flatMap(List::stream).toList());
      double[] loads = PartitionTuning.loads(assignment, buckets);
      if (method != Method.GRACE) {
        assertThat(Arrays.stream(loads).max().orElseThrow())
            .isLessThan(1.15 * Arrays.stream(loads).average().orElseThrow());
      }
    }
  }

  @Test
  void theDefaultTunesOnlyWhereThereIsSkew() {
    assertThat(PartitionTuning.choose(buckets(new Random(1), 4, 0), 4, 16)).isEqualTo(Method.GRACE);
    assertThat(PartitionTuning.choose(buckets(new Random(1), 4, 1), 4, 16))
        .isNotEqualTo(Method.GRACE);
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
      Foreman foreman =
          new Foreman(
              buckets,
              PartitionTuning.assign(Method.GRACE, buckets, nodes, divisible),
              new Foreman.Rules(random.nextBoolean(), random.nextBoolean(), divisible, 16));
      List<Portion> probed = probeAll(foreman, buckets, nodes, random);

      assertEachSlotOnce(probed);
      assertThat(divisible || probed.size() == BUCKETS).as("whole buckets").isTrue();
      assertThat(hotBuckets > 0 || foreman.decisions().isEmpty()).as("seed %d", seed).isTrue();
      moved += foreman.decisions().isEmpty() ? 0 : 1;
    }
    assertThat(moved).isGreaterThan(50);
  }

  @Test
  void migrationNeverRaisesTheLargestLoadAndSkipsWhatCostsTooMuch() {
    HashLine hot = new HashLine(Portion.whole(0), 640e6, 1e6, 100, true);
    List<Move> moves = Migration.plan(List.of(List.of(hot), List.of()));
    assertThat(moves).containsExactly(new Move(new Portion(0, 0, 32), 0, 1, 320e6));
    HashLine dear = new HashLine(Portion.whole(0), 640e6, 400e6, 100, true);
    assertThat(Migration.plan(List.of(List.of(dear), List.of()))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"30, false", "900, true"})
  void evenWorkIsStolenOnlyFromANodeWhoseSampleWasFarSlower(long millis, boolean stolen) {
    List<BucketLoad> buckets = buckets(new Random(1), 2, 0);
    Foreman foreman =
        new Foreman(
            buckets,
            PartitionTuning.assign(Method.GRACE, buckets, 2, true),
            new Foreman.Rules(false, true, true, 16));
    ProbeReport report = null;
    for (int node = 0; node < 2; node++) {
      long nanos = (node == 0 ? 10 : millis) * 1_000_000;
      report = new ProbeReport(Collections.nCopies(BUCKETS, 500L), nanos, Set.of(), 1L << 30);
      foreman.sampled(node, foreman.sample(node), report);
    }
    foreman.migrate();

    foreman.next(1, report);
    for (int turn = 0; turn < 10; turn++) {
      foreman.next(0, report);
    }

    assertThat(foreman.decisions().isEmpty()).isNotEqualTo(stolen);
  }

  @Test
  void aThiefNeedsMemoryUnlessItHasTheBucketAlready() {
    List<List<HashLine>> lines =
        List.of(List.of(), List.of(new HashLine(Portion.whole(7), 640e6, 1e6, 5000, true)));
    assertThat(Stealing.plan(0, lines, Set.of(), 4999)).isEmpty();
    assertThat(Stealing.plan(0, lines, Set.of(), 5000)).hasSize(1);
    assertThat(Stealing.plan(0, lines, Set.of(7), 0)).hasSize(1);
  }

  /** Plays a join in which the nodes ask for work in a random order. */
  private static List<Portion> probeAll(
      Foreman foreman, List<BucketLoad> buckets, int nodes, Random random) {
    List<Portion> probed = new ArrayList<>();
    ProbeReport report = null;
    for (int node = 0; node < nodes; node++) {
      List<Portion> sample = foreman.sample(node);
      long[] pairs = new long[BUCKETS];
      sample.forEach(
          p -> pairs[p.bucket()] += (long) (p.share() * buckets.get(p.bucket()).output()));
      long nanos = 4 * LongStream.of(pairs).sum();
      report = new ProbeReport(LongStream.of(pairs).boxed().toList(), nanos, Set.of(), 1L << 30);
      foreman.sampled(node, sample, report);
      probed.addAll(sample);
    }
    foreman.migrate();
    List<Integer> active = new ArrayList<>(IntStream.range(0, nodes).boxed().toList());
    while (!active.isEmpty()) {
      Integer node = active.get(random.nextInt(active.size()));
      if (!probed.addAll(foreman.next(node, report))) {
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

  private static void assertEachSlotOnce(List<Portion> portions) {
    int[] times = new int[BUCKETS * Portion.SLOTS];
    portions.forEach(
        p ->
            IntStream.range(p.from(), p.to())
                .forEach(s -> times[p.bucket() * Portion.SLOTS + s]++));
    assertThat(times).containsOnly(1);
  }

  private static double crossover(Method better, Method worse) {
    return JoinCostModel.PAPER.crossover(better, worse);
  }
}

package dev.sluice.runtime.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.Plans;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.schedule.policy.Policy;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The scheduler's promises, under seeded interleavings with counted costs. */
class SchedulerTest {
  private static final Runnable NOTHING = () -> {};

  /** Three rows that each meet 10 rows, which each meet 40: 1,200 distinct rows. */
  private static PlanNode fanOut(Rig rig) {
    PlanNode first = Rig.join(JoinKind.INNER, rig.table(3, 3), rig.table(30, 3));
    return Rig.join(JoinKind.INNER, first, rig.table(120, 3));
  }

  @ParameterizedTest
  @EnumSource(Policy.class)
  void everyRowIsProcessedExactlyOnceEvenWithQueuesOfOne(Policy policy) {
    for (int seed = 0; seed < 40; seed++) {
      try (Rig rig = new Rig(new int[] {1, 2, 3, 7, 64}[seed % 5], 1 + seed % 2 * 3, seed)) {
        rig.run(fanOut(rig), policy, 1 + seed % 9, NOTHING);
        assertThat(rig.rows).as("seed %d", seed).hasSize(1200);
        assertThat(new HashSet<>(rig.rows)).as("seed %d", seed).hasSize(1200);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Policy.class)
  void noWakeUpIsLostOnAWorkerThatWaitsForRoom(Policy policy) {
    for (int seed = 0; seed < 120; seed++) {
      try (Rig rig = new Rig(2 + seed % 7, 1, seed, 200_000)) {
        PlanNode first = Rig.join(JoinKind.INNER, rig.table(24, 3), rig.table(9, 3));
        rig.run(Rig.join(JoinKind.INNER, first, rig.table(6, 3)), policy, 1, NOTHING);
        assertThat(rig.rows).as("seed %d", seed).hasSize(24 * 3 * 2);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Policy.class)
  void cancellingAtAnyStepFreesEverything(Policy policy) {
    int cancelled = 0;
    for (int at = 1; at == cancelled + 1; at++) {
      try (Rig rig = new Rig(4, 1, at)) {
        int step = at;
        SluiceException cancel = new SluiceException(ErrorCode.CANCELLED, "stop");
        try {
          rig.run(
              fanOut(rig),
              policy,
              32,
              () -> rig.execution().filter(e -> rig.steps == step).ifPresent(e -> e.fail(cancel)));
        } catch (SluiceException e) {
          assertThat(e).isSameAs(cancel);
          assertThat(rig.steps).as("steps after the cancel").isLessThan(step + 80);
          cancelled++;
        }
      }
    }
    assertThat(cancelled).isGreaterThan(80);
  }

  @ParameterizedTest
  @EnumSource(Policy.class)
  void aFailedAllocationAtAnyPointFreesEverything(Policy policy) {
    int failed = 0;
    for (int at = 1; at == failed + 1; at++) {
      try (Rig rig = new Rig(3, 2, at)) {
        AtomicInteger left = new AtomicInteger(at);
        rig.memory.observeAllocations(
            owner -> {
              if (left.decrementAndGet() == 0) {
                throw new SluiceException(ErrorCode.OUT_OF_MEMORY, "none for " + owner);
              }
            });
        try {
          rig.run(fanOut(rig), policy, 128, NOTHING);
          assertThat(left.get()).as("the failure was swallowed").isPositive();
        } catch (SluiceException e) {
          assertThat(e).hasMessageStartingWith("none for");
          failed++;
        }
      }
    }
    assertThat(failed).isGreaterThan(50);
  }

  @Test
  void noWorkerStaysIdleWhileWorkIsWaiting() {
    for (int seed = 0; seed < 20; seed++) {
      int workers = 2 + seed;
      try (Rig rig = new Rig(workers, 4, seed)) {
        int[] stepsNeglected = new int[1];
        rig.run(
            fanOut(rig),
            Policy.PROGRESSIVE,
            4,
            () -> {
              boolean neglected =
                  IntStream.range(0, workers)
                      .filter(rig.simulator.scheduler()::isIdle)
                      .anyMatch(w -> rig.execution().filter(e -> e.hasWorkFor(w)).isPresent());
              stepsNeglected[0] = neglected ? stepsNeglected[0] + 1 : 0;
              // Whoever was woken for the work may first let every other worker take some steps.
              assertThat(stepsNeglected[0]).isLessThan(8 * workers);
            });
      }
    }
  }

  @Test
  void nothingIsSharedBeforeAWorkerRunsDry() {
    for (int seed = 0; seed < 10; seed++) {
      try (Rig rig = new Rig(4, 4, seed)) {
        PlanNode probe = rig.table(6000, 50);
        PlanNode join = Rig.join(JoinKind.INNER, probe, rig.table(200, 50));
        Profile profile = rig.run(join, Policy.PROGRESSIVE, 16, NOTHING);

        int segment = profile.plan().segments().size() - 1;
        long lastScanStep =
            profile.workers().stream()
                .mapToLong(w -> endOfFirstStretch(w, probe.id()))
                .min()
                .orElseThrow();
        assertThat(profile.openings())
            .filteredOn(opening -> opening.segment() == segment)
            .allMatch(opening -> opening.time() >= lastScanStep);
        assertThat(lastScanStep).isGreaterThan(profile.elapsedNanos() * 8 / 10);
      }
    }
  }

  @Test
  void oneRowWithManyMatchesSpreadsOverAllWorkers() {
    Map<Policy, Long> elapsed = new EnumMap<>(Policy.class);
    for (Policy policy : List.of(Policy.SYNCHRONOUS, Policy.PROGRESSIVE)) {
      try (Rig rig = new Rig(16, 4, 1)) {
        PlanNode join = Rig.join(JoinKind.INNER, rig.table(1, 1), rig.table(20_000, 1));
        Profile profile = rig.run(join, policy, 4, NOTHING);
        assertThat(rig.rows).hasSize(20_000);
        elapsed.put(policy, profile.elapsedNanos());
      }
    }
    assertThat(elapsed.get(Policy.PROGRESSIVE) * 7).isLessThan(elapsed.get(Policy.SYNCHRONOUS));
  }

  @Test
  void theUnmatchedRowsOfAnOuterJoinSpreadOverAllWorkers() {
    try (Rig rig = new Rig(8, 4, 1)) {
      PlanNode join = Rig.join(JoinKind.BUILD_OUTER, rig.table(0, 1), rig.table(8000, 8000));
      Profile profile = rig.run(join, Policy.PROGRESSIVE, 4, NOTHING);
      assertThat(rig.rows).hasSize(8000);
      assertThat(profile.workers())
          .allMatch(worker -> worker.spans().stream().anyMatch(span -> span.node() == join.id()));
    }
  }

  @Test
  void independentSegmentsStartAtOnceInTheirHomes() {
    try (Rig rig = new Rig(4, 4, 1)) {
      PlanNode left = rig.table(20_000, 20_000);
      PlanNode right = rig.table(20_000, 20_000);
      PlanNode first = Rig.join(JoinKind.INNER, rig.table(1, 1), left);
      List<Segment> segments =
          new ArrayList<>(Plans.query(Rig.join(JoinKind.INNER, first, right), 4).segments());
      for (int s = 0; s < 2; s++) {
        segments.set(
            s, new Segment(s, segments.get(s).sink(), List.of(), new Home(2 * s, 2 * s + 1)));
      }
      Profile profile = rig.run(new QueryPlan(segments, Map.of()), Policy.PROGRESSIVE, 16, NOTHING);

      long early = profile.elapsedNanos() / 4;
      for (int worker = 0; worker < 4; worker++) {
        Set<Integer> atHome =
            worker < 2
                ? Set.of(left.id(), segments.get(0).sink().id())
                : Set.of(right.id(), segments.get(1).sink().id());
        assertThat(profile.workers().get(worker).spans())
            .filteredOn(span -> span.start() > early && span.start() < 2 * early)
            .isNotEmpty()
            .allMatch(span -> atHome.contains(span.node()));
      }
    }
  }

  /** When a worker that has started on a scan first has a gap in its timeline. */
  private static long endOfFirstStretch(Profile.Timeline worker, int scan) {
    long end = -1;
    for (Profile.Span span : worker.spans()) {
      if (end >= 0 && span.start() > end + 500) {
        break;
      }
      end = end >= 0 || span.node() == scan ? span.end() : end;
    }
    return end;
  }
}

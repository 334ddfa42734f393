package dev.sluice.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.spill.Disk;
import dev.sluice.runtime.spill.SpillSpace;
import dev.sluice.runtime.spill.TempDirectory;
import dev.sluice.runtime.vector.Type;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The engine on real threads: clients that stop, faults, and queries side by side. */
class EngineTest {
  private static final QueryOptions OPTIONS = QueryOptions.of(Policy.PROGRESSIVE, 256);

  private final MemoryPool pool = new MemoryPool(64 << 20);
  private final Reservation tables = pool.reserve("tables");
  private final Engine engine = new Engine(3, 1 << 20);

  @AfterEach
  void nothingIsLeft() {
    assertThat(engine.memory().reservedBytes()).isZero();
    engine.close();
    tables.close();
    pool.close();
  }

  @Test
  void aClientThatStopsReadingHoldsNoWorker() throws InterruptedException {
    try (Query stalled = engine.start(Plans.query(endless(), 3), OPTIONS)) {
      assertThat(stalled.next()).isNotNull();
      assertThat(countOf(numbers(500))).isEqualTo(500);
      while (!workers().allMatch(thread -> thread.getState() == Thread.State.WAITING)) {
        Thread.sleep(1);
      }
      assertThat(stalled.next()).isNotNull();
    }
  }

  @Test
  void aShortQueryPassesALongOne() {
    try (Query endless = engine.start(Plans.query(count(endless()), 3), OPTIONS)) {
      assertThat(countOf(numbers(500))).isEqualTo(500);
      endless.cancel();
      assertThatThrownBy(endless::next).hasMessage("Query cancelled");
    }
  }

  @Test
  void aTimeoutEndsAQueryInsideAProbe() {
    QueryOptions options =
        new QueryOptions(
            Policy.PROGRESSIVE,
            256,
            OPTIONS.tempDirectory(),
            List.of(),
            Duration.ofMillis(30),
            false);
    assertThatThrownBy(() -> Plans.rows(engine, count(endless()), options))
        .isInstanceOfSatisfying(
            SluiceException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.TIMEOUT));
  }

  @Test
  void aLimitStopsTheWorkBelowIt() {
    Expr ten = new Expr.Constant(10L, Type.BIGINT);
    assertThat(Plans.rows(engine, new PlanNode.Limit(Plans.id(), endless(), ten, ten), 7))
        .hasSize(10);
  }

  @Test
  void aSpoolLargerThanMemoryIsReadWholeByEachReader() {
    PlanNode spool = new PlanNode.Spool(Plans.id(), product(numbers(400), numbers(400)));
    PlanNode twice = new PlanNode.Union(Plans.id(), List.of(spool, spool));
    assertThat(Plans.rows(engine, count(twice), 256)).containsExactly(List.of(320_000L));
  }

  @Test
  void aDiskThatFailsGivesAnErrorAndLeavesNoFile(@TempDir Path temp) throws IOException {
    Disk unwritable =
        () -> {
          Disk.File file = new TempDirectory(temp).create();
          file.close();
          return file;
        };
    PlanNode spool = new PlanNode.Spool(Plans.id(), product(numbers(400), numbers(400)));
    try (Query query =
        engine.start(
            Plans.query(count(spool), 3),
            OPTIONS,
            new SpillSpace(temp, unwritable),
            Exchanges.NONE)) {
      assertThatThrownBy(query::next).hasMessageContaining("Cannot write a temporary file");
    }
    assertThat(temp).isEmptyDirectory();
    assertThat(Plans.rows(engine, count(spool), 256)).containsExactly(List.of(160_000L));
  }

  @Test
  void closingTheEngineEndsItsQueriesAndThreads() {
    Query query = engine.start(Plans.query(count(endless()), 3), OPTIONS);
    engine.close();
    assertThatThrownBy(query::next).hasMessage("Query cancelled");
    assertThat(workers()).isEmpty();
  }

  private long countOf(PlanNode node) {
    try (Query query = engine.start(Plans.query(count(node), 3), OPTIONS)) {
      return query.next().column(0).get(0);
    }
  }

  private static Stream<Thread> workers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("sluice-worker"));
  }

  /** More rows than any test could wait for. */
  private PlanNode endless() {
    PlanNode rows = numbers(200);
    for (int i = 0; i < 5; i++) {
      rows = product(rows, numbers(200));
    }
    return rows;
  }

  private PlanNode numbers(int count) {
    List<Object[]> rows = IntStream.range(0, count).mapToObj(i -> new Object[] {i}).toList();
    return Plans.scan(Plans.table(tables, List.of(Type.INTEGER), rows));
  }

  private static PlanNode product(PlanNode probe, PlanNode build) {
    return new PlanNode.Join(
        Plans.id(),
        JoinKind.INNER,
        probe,
        new PlanNode.Build(Plans.id(), build),
        List.of(),
        null,
        List.of(0));
  }

  private static PlanNode count(PlanNode input) {
    AggregateCall count =
        new AggregateCall(AggregateCall.Kind.COUNT, List.of(), -1, List.of(), Type.BIGINT);
    return new PlanNode.Aggregate(Plans.id(), input, List.of(), List.of(count));
  }
}

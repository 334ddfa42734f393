package dev.sluice.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.rules.physical.SluiceRel;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Measures planning by its polls, and by the memory that it allocates between two of them. */
class PlanningWorkTest {
  /** Far less than a thread allocates in 200 ms. */
  private static final long MOST_BYTES_BETWEEN_POLLS = 16 << 20;

  private final FakeTables tables = new FakeTables().add("t", 1000, "id:1000 g:10 v:100");

  static Stream<String> longStatements() {
    return Stream.of(
        steps(12, "SELECT id, g, CASE WHEN v > 1 THEN v - 1 ELSE v + g END AS v FROM c%d")
            + " WHERE v > 5",
        "SELECT "
            + series(40, i -> "(SELECT max(v) FROM t s WHERE s.g = o.g + " + i + ")")
            + " FROM t o",
        "SELECT 1 FROM " + series(100, i -> "t t" + i));
  }

  @ParameterizedTest
  @MethodSource("longStatements")
  void littleIsDoneBetweenTwoPolls(String sql) {
    tables.plan("SELECT max(v + 1) FROM t WHERE g IN (SELECT g FROM t)");
    RelNode query = tables.convert(sql);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    AtomicLong last = new AtomicLong(threads.getCurrentThreadAllocatedBytes());
    AtomicLong polls = new AtomicLong();
    Runnable poll =
        () -> {
          long allocated = threads.getCurrentThreadAllocatedBytes();
          if (allocated - last.getAndSet(allocated) > MOST_BYTES_BETWEEN_POLLS) {
            throw new AssertionError("Too much was done before poll " + polls);
          }
          polls.incrementAndGet();
        };

    Planner.plan(query, new PlannerOptions(2, tables, poll, true));
    poll.run();

    polls.set(polls.get() / 2);
    Runnable cancelHalfway =
        () -> {
          if (polls.decrementAndGet() < 0) {
            throw new SluiceException(ErrorCode.CANCELLED, "Cancelled");
          }
        };
    assertThatThrownBy(
            () -> Planner.plan(query, new PlannerOptions(2, tables, cancelHalfway, true)))
        .hasMessage("Cancelled");
  }

  @Test
  void thePlannerIsOneOfCalcitesPrograms() {
    RelNode query = tables.convert("SELECT g, count(*) FROM t GROUP BY g");
    Program program = Programs.sequence(new Planner(new PlannerOptions(2, tables, () -> {}, true)));

    RelNode physical =
        program.run(
            query.getCluster().getPlanner(), query, query.getTraitSet(), List.of(), List.of());

    assertThat(physical.getConvention()).isEqualTo(SluiceRel.CONVENTION);
    assertThat(physical.getCluster().getMetadataQuery().getRowCount(physical)).isEqualTo(10);
  }

  private static String steps(int count, String step) {
    return "WITH c0 AS (SELECT * FROM t), "
        + series(count, i -> "c" + (i + 1) + " AS (" + step.formatted(i) + ")")
        + " SELECT * FROM c"
        + count;
  }

  private static String series(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(", "));
  }
}

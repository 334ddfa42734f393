package dev.sluice.rules;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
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
            + series(100, i -> "(SELECT max(v) FROM t s WHERE s.g = o.g + " + i + ")")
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
          if (polls.incrementAndGet() > 500) {
            throw new SluiceException(ErrorCode.CANCELLED, "Cancelled");
          }
        };

    assertThatThrownBy(() -> Planner.plan(query, new PlannerOptions(2, tables, poll, true)))
        .hasMessage("Cancelled");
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

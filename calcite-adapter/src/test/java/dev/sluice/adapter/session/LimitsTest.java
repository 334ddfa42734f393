package dev.sluice.adapter.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.adapter.parser.Limits;
import dev.sluice.runtime.error.ErrorCode;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LimitsTest {
  private static final int FAR_TOO_MANY = 50_000;
  private static final int SMALL_STACK = 256 << 10;

  private final Session session = Sessions.open(null);

  @AfterEach
  void close() {
    session.close();
  }

  /** Ways to nest n levels deep; each gives 1. */
  static Stream<IntFunction<String>> nestings() {
    return Stream.of(
        n -> "SELECT " + "(".repeat(n) + "i" + ")".repeat(n) + " FROM range(1, 2) r(i)",
        n -> "SELECT i" + " + 0".repeat(n) + " FROM range(1, 2) r(i)",
        n -> "SELECT " + "+ ".repeat(n) + "i FROM range(1, 2) r(i)",
        n -> "SELECT i FROM range(1, 2) r(i) WHERE " + "NOT ".repeat(n / 2 * 2) + "i = 1",
        n -> "SELECT i" + "::bigint".repeat(n) + " FROM range(1, 2) r(i)",
        n -> "SELECT " + "abs(".repeat(n) + "i" + ")".repeat(n) + " FROM range(1, 2) r(i)",
        n ->
            "SELECT "
                + "CASE WHEN i = 0 THEN 0 ELSE ".repeat(n)
                + "i"
                + " END".repeat(n)
                + " FROM range(1, 2) r(i)",
        n -> "FROM (".repeat(n / 2) + "FROM range(1, 2)" + ")".repeat(n / 2));
  }

  @ParameterizedTest
  @MethodSource("nestings")
  void runsDeepStatementsEvenFromASmallStack(IntFunction<String> nesting) throws Exception {
    CompletableFuture<List<Object>> answer =
        CompletableFuture.supplyAsync(
            () -> Sessions.column(session, nesting.apply(Limits.MAX_DEPTH - 10)),
            work -> new Thread(null, work, "small-stack", SMALL_STACK).start());
    assertThat(answer.get()).containsExactly(1L);
  }

  @ParameterizedTest
  @MethodSource("nestings")
  void refusesDeeperOnes(IntFunction<String> nesting) {
    assertRefused(nesting.apply(FAR_TOO_MANY), "levels of nesting");
  }

  @Test
  void longListsAreNotDeep() {
    int count = 2 * Limits.MAX_DEPTH;
    String from = "SELECT count(*) FROM range(5) r(i) WHERE ";
    assertThat(Sessions.column(session, from + series(count, " OR ", n -> "i = " + n)))
        .containsExactly(5L);
    assertThat(Sessions.column(session, from + "i IN (" + series(count, ", ", n -> "" + n) + ")"))
        .containsExactly(5L);
    assertThat(Sessions.column(session, series(count, " UNION ALL ", n -> "SELECT " + n)))
        .hasSize(count);
  }

  @Test
  void refusesWhatIsTooLongOrTooWide() {
    assertRefused("SELECT 1" + " ".repeat(Limits.MAX_LENGTH), "characters");
    assertRefused("SELECT " + series(Limits.MAX_COLUMNS + 1, ", ", n -> "1"), "columns");
    assertRefused(
        "CREATE TABLE t (" + series(Limits.MAX_COLUMNS + 1, ", ", n -> "c" + n + " INT") + ")",
        "columns");
    assertRefused(
        "SELECT 1 GROUP BY CUBE (" + series(13, ", ", n -> n + ".5") + ")", "grouping sets");
  }

  @Test
  void refusesShortTextThatStandsForAHugeStatement() {
    assertRefused(
        "SELECT " + "(".repeat(40) + "1" + " BETWEEN 1 AND 2)::int".repeat(40), "expressions");
    String doublings =
        series(60, ", ", n -> "c%d AS (FROM c%d UNION ALL FROM c%2$d)".formatted(n + 1, n));
    assertRefused(
        "SELECT (WITH c0 AS (SELECT i), " + doublings + " FROM c60) FROM range(1) r(i)",
        "depend on an outer row");
  }

  private void assertRefused(String sql, String what) {
    Sessions.assertFails(ErrorCode.LIMIT_EXCEEDED, what, () -> Sessions.execute(session, sql));
  }

  private static String series(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }
}

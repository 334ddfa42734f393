package dev.sluice.adapter.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.error.ErrorCode;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Generated SQL is planned with work in proportion to its length, counted without a clock. */
class LongStatementsTest {
  private static final int SHORT = 20;
  private static final int LONG = 200;
  private static final int ROWS = 30;

  private final Session session = Sessions.open(null);

  /** A statement of n steps over t, and what it makes of the sum of a column. */
  private record Chain(String name, Function<Integer, String> sql, LongUnaryOperator step) {
    @Override
    public String toString() {
      return name;
    }
  }

  @BeforeEach
  void createTable() {
    Sessions.execute(
        session, "CREATE TABLE t AS SELECT i AS id, i AS v FROM range(" + ROWS + ") r(i)");
  }

  @AfterEach
  void close() {
    session.close();
  }

  static Stream<Chain> chains() {
    String choice = "CASE WHEN # > 5 THEN # - 5 ELSE # + 3 END";
    LongUnaryOperator chosen = v -> v > 5 ? v - 5 : v + 3;
    String twice = "(# + # + 1) % 101";
    LongUnaryOperator doubled = v -> (2 * v + 1) % 101;
    String selfJoin = "SELECT x.id, (x.v + y.v + 1) % 101 AS v FROM # x JOIN # y ON x.id = y.id";
    String rewrite = "SELECT id, " + choice.replace("#", "v") + " AS v FROM #";
    return Stream.of(
        new Chain(
            "a filter over steps",
            n -> with(n, rewrite) + "SELECT sum(v) FROM c" + n + " WHERE v >= 0",
            chosen),
        new Chain(
            "steps over a join",
            n ->
                with(n, "SELECT id, greatest(v, least(v, 7)) AS v FROM #")
                        .replace("FROM t", "FROM t JOIN t u USING (id, v)")
                    + "SELECT sum(v) FROM c"
                    + n,
            v -> v),
        new Chain(
            "steps in a sub-query",
            n ->
                "SELECT sum(("
                    + with(n, rewrite)
                    + "SELECT v FROM c"
                    + n
                    + " WHERE id = o.id)) FROM t o",
            chosen),
        new Chain(
            "steps under IN",
            n ->
                with(n, rewrite)
                    + "SELECT sum(v) FROM c"
                    + n
                    + " WHERE v IN (SELECT v FROM c"
                    + n
                    + ")",
            chosen),
        new Chain("self-joins", n -> with(n, selfJoin) + "SELECT sum(v) FROM c" + n, doubled),
        new Chain(
            "unions",
            n ->
                with(n, "FROM # WHERE id % 2 = 0 UNION ALL FROM # WHERE id % 2 = 1")
                    + "SELECT sum(v) FROM c"
                    + n,
            v -> v),
        new Chain(
            "self-joins in LATERAL",
            n ->
                with(n, selfJoin)
                    + "SELECT sum(l.v) FROM t, LATERAL (SELECT v FROM c"
                    + n
                    + " c WHERE c.id = t.id) l",
            doubled),
        new Chain(
            "nested queries",
            n -> "SELECT sum(v) FROM " + nested(n, "(" + rewrite + ")", "t") + " WHERE v >= 0",
            chosen),
        new Chain(
            "aliases",
            n -> "SELECT sum(a" + n + ") FROM (SELECT " + aliases(n, twice) + " FROM t)",
            doubled),
        new Chain(
            "aliases in WHERE",
            n ->
                "SELECT sum(a"
                    + n
                    + ") FROM (SELECT "
                    + aliases(n, choice)
                    + " FROM t WHERE a"
                    + n
                    + " >= 0)",
            chosen),
        new Chain(
            "aliases in branches",
            n ->
                "SELECT sum(a"
                    + n
                    + ") FROM (SELECT "
                    + aliases(n, "CASE WHEN id > 9 THEN # / 1 + 1 ELSE 1 + # END")
                    + " FROM t)",
            v -> v + 1),
        new Chain(
            "aliases of groups",
            n -> "SELECT sum(a" + n + ") FROM (SELECT " + aliases(n, twice) + " FROM t GROUP BY v)",
            doubled),
        new Chain(
            "nested IN",
            n -> "SELECT sum(v) FROM t WHERE " + nested(n, "(# IN (v >= 0, v > 0))", "true"),
            v -> v),
        new Chain(
            "like sub-queries",
            n -> sumOf(n, "(SELECT count(*) FROM t s WHERE s.id = o.id AND s.v > -#)"),
            v -> v + 1),
        new Chain(
            "unlike sub-queries",
            n -> sumOf(n, "(SELECT count(*) FROM t s WHERE s.id + # = o.id + #)"),
            v -> v + 1));
  }

  @ParameterizedTest
  @MethodSource("chains")
  void tenTimesTheStepsAreAtMostFifteenTimesTheWork(Chain chain) {
    assertThat(work(chain.sql().apply(LONG))).isLessThan(15 * work(chain.sql().apply(SHORT)));
    assertThat(Sessions.column(session, chain.sql().apply(LONG)))
        .containsExactly(expected(chain.step()));
  }

  @Test
  void viewsThatEachReadTheLastTwiceAreBoundOnce() {
    Sessions.execute(session, "CREATE VIEW c0 AS FROM t");
    for (int i = 0; i < 80; i++) {
      Sessions.execute(
          session,
          "CREATE VIEW c%d AS SELECT id, x.v + y.v - x.id AS v FROM c%d x JOIN c%2$d y USING (id)"
              .formatted(i + 1, i));
    }
    assertThat(work("FROM c80")).isLessThan(15 * work("FROM c8"));
    assertThat(Sessions.column(session, "SELECT sum(v) FROM c80"))
        .containsExactly(expected(v -> v));
  }

  @Test
  void aLargeAliasFailsOnlyForRowsThatReachIt() {
    String large = "60 / v" + " + abs(id) * 0".repeat(40);
    String list = "SELECT v, " + large + " AS q";
    assertThat(
            Sessions.column(
                session, list + " FROM t WHERE v <> 0 AND (q = 60 OR q = 30) ORDER BY v"))
        .containsExactly(1L, 2L);
    assertThat(
            Sessions.column(
                session,
                list
                    + " FROM t WHERE CASE WHEN v = 1 THEN q = 60 WHEN v > 0 THEN q = 20 END ORDER BY v"))
        .containsExactly(1L, 3L);
    Sessions.assertFails(
        ErrorCode.DIVISION_BY_ZERO,
        "zero",
        () -> Sessions.column(session, list + " FROM t WHERE q = 60 OR q = 30"));
  }

  @Test
  void aLargeExpressionIsFoundAmongTheKeysOfAGroup() {
    String large =
        "CASE v % 2"
            + " + abs(id) * 0".repeat(40)
            + " WHEN 0 THEN 10 WHEN 1 THEN 20 WHEN 2 THEN 30 END";
    assertThat(
            Sessions.column(
                session, "SELECT 1 + " + large + " FROM t GROUP BY " + large + " ORDER BY 1"))
        .containsExactly(11, 21);
  }

  private long work(String query) {
    Cancellation cancellation = new Cancellation();
    Sessions.drain((Result.Rows) session.execute("EXPLAIN " + query, List.of(), cancellation));
    return cancellation.checks();
  }

  private static long expected(LongUnaryOperator step) {
    return LongStream.range(0, ROWS)
        .map(v -> LongStream.iterate(v, step).skip(LONG).findFirst().orElseThrow())
        .sum();
  }

  /** In each of these, # stands for the step before. */
  private static String with(int steps, String step) {
    return "WITH c0 AS (SELECT id, v FROM t)"
        + series(steps, i -> ", c" + i + " AS (" + step.replace("#", "c" + (i - 1)) + ")")
        + " ";
  }

  private static String aliases(int steps, String step) {
    return "v AS a0" + series(steps, i -> ", " + step.replace("#", "a" + (i - 1)) + " AS a" + i);
  }

  private static String nested(int steps, String step, String first) {
    return steps == 0 ? first : step.replace("#", nested(steps - 1, step, first));
  }

  /** Here # is the number of the term. */
  private static String sumOf(int terms, String term) {
    return "SELECT sum(v" + series(terms, i -> " + " + term.replace("#", "" + i)) + ") FROM t o";
  }

  private static String series(int count, IntFunction<String> item) {
    return IntStream.rangeClosed(1, count).mapToObj(item).collect(Collectors.joining());
  }
}

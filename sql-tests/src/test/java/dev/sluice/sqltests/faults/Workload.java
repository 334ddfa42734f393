package dev.sluice.sqltests.faults;

import dev.sluice.sqltests.DuckDb;
import dev.sluice.sqltests.QueryResult;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Two tables of a few megabytes, and a query for each way in which an operator can spill. */
final class Workload {
  /** Far less than any of the queries needs. */
  static final String TIGHT = "memoryLimit=2MB";

  /** Column {@code hot} of {@code a} has one key whose rows alone exceed {@link #TIGHT}. */
  private static final String TABLE_A =
      """
      CREATE TABLE a AS
      SELECT i AS id, CASE WHEN i % 97 > 0 THEN i * 7919 % 20011 END AS k,
        CASE WHEN i % 10 > 0 THEN 5 ELSE i END AS hot, md5(i::VARCHAR) || repeat('a', i % 90) AS s
      FROM range(30000) r(i)""";

  private static final String TABLE_B =
      """
      CREATE TABLE b AS
      SELECT i AS id, CASE WHEN i % 89 > 0 THEN 5000 + i * 104729 % 30011 END AS k,
        md5((i * 3)::VARCHAR) || repeat('b', i % 50) AS s
      FROM range(40000) r(i)""";

  private static final String PAIRS =
      "SELECT count(*), sum(a.id), sum(b.id), max(a.s || b.s) FROM ";

  /** The queries. Each puts out few rows, which depend on all the others. */
  enum Query {
    INNER_JOIN(PAIRS + "a JOIN b ON a.k = b.k"),
    LEFT_JOIN(PAIRS + "a LEFT JOIN b ON a.k = b.k AND a.s < b.s"),
    RIGHT_JOIN(PAIRS + "a RIGHT JOIN b ON a.k = b.k"),
    FULL_JOIN(PAIRS + "a FULL JOIN b ON a.k = b.k AND a.id < b.id"),
    ONE_HUGE_KEY(PAIRS + "a JOIN b ON a.hot = b.id"),
    ONE_HUGE_KEY_IN_A_FULL_JOIN(PAIRS + "a FULL JOIN b ON a.hot = b.id AND a.s < b.s"),
    TWO_BUILDS_IN_ONE_SEGMENT(
        """
        SELECT count(*), max(x.s || b.s || y.s), sum(x.id - y.id)
        FROM b LEFT JOIN a x ON b.k = x.k LEFT JOIN a y ON b.id = y.id"""),
    KEY_FILTER_OF_A_SPILLED_BUILD(PAIRS + "a JOIN b ON a.id * 3 = b.id WHERE a.id % 7 > 0"),
    SEMI_JOIN(
        "SELECT count(*), sum(id) FROM b WHERE EXISTS (FROM a WHERE a.k = b.k AND a.s < b.s)"),
    ANTI_JOIN(
        "SELECT count(*), sum(id) FROM b WHERE NOT EXISTS (FROM a WHERE a.k = b.k AND a.s < b.s)"),
    ANTI_JOIN_OF_THE_SMALLER_SIDE(
        "SELECT count(*), max(s) FROM a WHERE NOT EXISTS (FROM b WHERE a.hot = b.id AND a.s < b.s)"),
    NOT_IN_WITH_NULLS(
        "SELECT k NOT IN (SELECT k FROM a) AS absent, count(*), max(s) FROM b GROUP BY absent"),
    GROUPS(
        """
        SELECT count(*), max(s), sum(n * top)
        FROM (SELECT s, count(*) AS n, max(id) AS top FROM (FROM b UNION ALL FROM b) GROUP BY s)"""),
    DISTINCT_VALUES("SELECT id % 3, count(DISTINCT s), sum(DISTINCT k) FROM b GROUP BY 1"),
    ORDERED_AGGREGATES("SELECT id % 2, median(k), quantile_disc(s, 0.5) FROM a GROUP BY 1"),
    SORT("SELECT id, s FROM b ORDER BY k, s LIMIT 30000 OFFSET 39900"),
    WINDOWS(
        """
        SELECT sum(n * id), max(previous || s), sum(total) FROM (
          SELECT id, s, row_number() OVER w AS n, lag(s, 5000) OVER w AS previous,
            sum(id) OVER (w ROWS 9000 PRECEDING) AS total
          FROM a WINDOW w AS (PARTITION BY hot ORDER BY s))""");

    final String sql;

    Query(String sql) {
      this.sql = sql;
    }
  }

  private Workload() {}

  /** Writes the tables as Parquet, and returns what DuckDB answers on them. */
  static Map<Query, QueryResult> create(Path folder) throws SQLException {
    try (DuckDb duckDb = new DuckDb()) {
      duckDb.execute(TABLE_A, TABLE_B);
      for (String table : List.of("a", "b")) {
        // A page must fit in memory, and DuckDB writes one for each column of a row group.
        duckDb.execute(
            "COPY %s TO '%s' (ROW_GROUP_SIZE 2048)"
                .formatted(table, folder.resolve(table + ".parquet")));
      }
      Map<Query, QueryResult> answers = new EnumMap<>(Query.class);
      for (Query query : Query.values()) {
        answers.put(query, QueryResult.of(duckDb.connection(), query.sql));
      }
      return answers;
    }
  }
}

package dev.sluice.adapter.embed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Sluice;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The host answers each query with and without Sluice. The plan shows who did what. */
class SameRowsTest {
  private static Sluice sluice;
  private static Connection plain;
  private static Connection accelerated;

  @BeforeAll
  static void connect() throws SQLException {
    sluice = Sluice.start(Map.of("threads", "2", "batchRows", "64"));
    plain = Host.withoutSluice();
    accelerated = Host.with(sluice);
  }

  @AfterAll
  static void close() throws SQLException {
    plain.close();
    accelerated.close();
    sluice.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT e.id, e.name, pay, score, hired, seen, starts, active, badge, d.*"
            + " FROM emp e, dept d WHERE e.dept = d.id AND e.id < 300 ORDER BY e.id",
        "SELECT d.name FROM emp e RIGHT JOIN dept d ON e.dept = d.id AND e.id < d.id * 4",
        "SELECT e.id, d.code FROM emp e FULL JOIN dept d ON e.id = d.id",
        "SELECT COUNT(*) FROM emp, dept",
        "SELECT a.dept, COUNT(b.dept) FROM emp a LEFT JOIN emp b ON a.dept = b.dept GROUP BY a.dept",
        "SELECT dept, AVG(dept + 1), AVG(pay), SUM(pay * pay), MIN(name), MAX(seen) FROM emp GROUP BY dept",
        "SELECT COUNT(DISTINCT name), SUM(score) FILTER (WHERE active) FROM emp",
        "SELECT SUM(pay), COUNT(*), AVG(id) FROM emp WHERE id < 0",
        "SELECT dept, active, GROUPING(active), COUNT(*) FROM emp GROUP BY ROLLUP (dept, active)",
        "SELECT name FROM dept d WHERE EXISTS (SELECT 1 FROM emp e WHERE e.dept = d.id)",
        "SELECT id FROM emp WHERE dept NOT IN (SELECT id FROM dept WHERE id > 1)",
        "SELECT id FROM emp e WHERE pay > (SELECT AVG(pay) FROM emp f WHERE f.dept = e.dept)",
        "SELECT name, COUNT(*) c FROM emp GROUP BY name ORDER BY c DESC, name DESC LIMIT 5 OFFSET 2",
        "SELECT name FROM emp GROUP BY name ORDER BY MAX(id), name",
        "SELECT x + 1 FROM (SELECT MAX(id) x FROM emp GROUP BY name ORDER BY 1 LIMIT 3)",
        "SELECT e.id, CASE WHEN e.active THEN 'y' ELSE 'no!' END, d.code = 'S', d.code IN ('S', 'RES'),"
            + " e.name LIKE '%1_', EXTRACT(YEAR FROM e.hired), e.hired + INTERVAL '1' MONTH,"
            + " e.id / -7, MOD(e.id, 3), COALESCE(e.pay, 1), e.pay BETWEEN 10 AND 99.5, -e.score"
            + " FROM emp e JOIN dept d ON e.dept = d.id",
        "SELECT e.id, e.pay / 7, CAST(e.pay AS INTEGER), CAST(d.name AS CHAR(7)), e.score / 0"
            + " FROM emp e JOIN dept d ON e.dept = d.id",
        "SELECT shout(d.name), COUNT(*) FROM emp e JOIN dept d"
            + " ON e.dept = d.id AND shout(e.name) > shout(d.name) GROUP BY shout(d.name)",
        "SELECT dept, RANK() OVER (ORDER BY SUM(pay)) FROM emp GROUP BY dept",
        "SELECT COUNT(*) FROM emp GROUP BY dept UNION SELECT id FROM dept",
        "SELECT a.n, b.n FROM (SELECT dept, COUNT(*) n FROM emp GROUP BY dept) a"
            + " JOIN (SELECT dept, COUNT(*) n FROM emp GROUP BY dept) b ON a.dept < b.dept"
      })
  void joinsAndAggregatesMove(String sql) throws SQLException {
    assertThat(Host.plan(accelerated, sql))
        .contains("SluiceRegion")
        .doesNotContainPattern("Enumerable\\w*(Join|Aggregate)");
    assertSameRows(sql);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM emp WHERE active ORDER BY id",
        "SELECT SUM(loose) FROM emp",
        "SELECT SUM(pay / 7) FROM emp",
        "SELECT CARDINALITY(COLLECT(id)) FROM emp GROUP BY dept",
        "SELECT d.id FROM dept d LEFT JOIN dept e ON shout(d.name) < e.name"
      })
  void whatWouldMeanSomethingElseStays(String sql) throws SQLException {
    assertThat(Host.plan(accelerated, sql)).doesNotContain("SluiceRegion");
    assertSameRows(sql);
  }

  @Test
  void parametersTakeEffectAtEachExecution() throws SQLException {
    String sql =
        "SELECT dept, COUNT(*) FROM emp WHERE id > ? GROUP BY dept"
            + " HAVING MAX(name) > ? AND MAX(hired) > ? AND MIN(id) > ? ORDER BY dept";
    try (PreparedStatement theirs = plain.prepareStatement(sql);
        PreparedStatement ours = accelerated.prepareStatement(sql)) {
      for (long least : new long[] {5, 600}) {
        for (PreparedStatement statement : List.of(theirs, ours)) {
          statement.setLong(1, least);
          statement.setString(2, "name 1");
          statement.setDate(3, java.sql.Date.valueOf("1980-01-01"));
          statement.setLong(4, least + 1);
        }
        assertThat(Host.rows(ours.executeQuery()))
            .isNotEmpty()
            .isEqualTo(Host.rows(theirs.executeQuery()));
      }
    }
  }

  private static void assertSameRows(String sql) throws SQLException {
    List<String> expected = Host.rows(plain, sql);
    List<String> actual = Host.rows(accelerated, sql);
    if (sql.matches(".*ORDER BY[^()]*(\\(id\\), name)?") || sql.endsWith("LIMIT 3)")) {
      assertThat(actual).isNotEmpty().containsExactlyElementsOf(expected);
    } else {
      assertThat(actual).isNotEmpty().containsExactlyInAnyOrderElementsOf(expected);
    }
  }
}

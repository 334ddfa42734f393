package dev.sluice.rules.rewrite;

import static dev.sluice.rules.rewrite.Rewrites.outline;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DecorrelatorTest {
  @Test
  void existsReadsTheOuterTableOnce() {
    assertThat(
            outline(
                "select * from t where exists (select 1 from s where s.k = t.k and s.x <> t.x and s.y > 1)"))
        .isEqualTo("SEMI(t, s[s.y > 1] ON s.k = t.k AND s.x <> t.x)");
    assertThat(outline("select * from t where not exists (select 1 from s where s.k = t.k)"))
        .isEqualTo("ANTI(t, s ON s.k = t.k)");
  }

  @Test
  void inIgnoresDistinct() {
    assertThat(outline("select * from t where k in (select distinct k from s)"))
        .isEqualTo("SEMI(t, s ON t.k = s.k)");
  }

  @Test
  void notInIsThreeValuedInItsComparisonButNotInItsCorrelation() {
    assertThat(outline("select * from t where x not in (select x from s where s.k = t.k)"))
        .isEqualTo("LEFT_MARK(t, s ON IS_TRUE((s.k = t.k)) AND t.x = s.x)[NOT(#)]");
  }

  @Test
  void anAggregateIsGroupedByItsCorrelation() {
    assertThat(outline("select * from t where x < (select max(x) from s where s.k = t.k)"))
        .isEqualTo("INNER(t, Aggregate(s) ON s.k = t.k AND t.x < #)");
  }

  @Test
  void aLimitBecomesARowNumberForEachKey() {
    assertThat(
            outline(
                "select * from t, lateral (select x from s where s.k = t.k order by y limit 2)"))
        .isEqualTo("INNER(t, Window(s)[# <= 2] ON s.k = t.k)");
  }

  @Test
  void anInequalityUnderAnAggregateNeedsTheDomain() {
    assertThat(outline("select (select count(*) from s where s.k < t.k) from t"))
        .isEqualTo("LEFT(t, Aggregate(INNER(s, Aggregate(t) ON s.k < t.k)) ON t.k <=> t.k)");
  }

  @Test
  void subQueriesSideBySideHaveOneDomain() {
    String each = "Aggregate(INNER(%s, Shared(Aggregate(t)) ON %1$s.k < #)) ON t.k <=> #)";
    assertThat(
            outline(
                "select (select max(x) from s where s.k < t.k), (select max(x) from u where u.k < t.k) from t"))
        .isEqualTo("LEFT(LEFT(t, " + each.formatted("s") + ", " + each.formatted("u"));
  }

  @Test
  void whatCanFailSeesOnlyRowsThatAnOuterRowAsksFor() {
    assertThat(outline("select (select sum(10 / x) from s where s.k = t.k) from t"))
        .isEqualTo("LEFT(t, Aggregate(INNER(s, Aggregate(t) ON s.k = t.k)) ON t.k <=> t.k)");
  }
}

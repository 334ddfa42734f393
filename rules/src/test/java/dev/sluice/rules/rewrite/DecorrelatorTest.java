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
        .isEqualTo("SEMI(t, s[>($2, 1)] ON AND(=($3, $0), <>($4, $1)))");
    assertThat(outline("select * from t where not exists (select 1 from s where s.k = t.k)"))
        .isEqualTo("ANTI(t, s ON =($3, $0))");
  }

  @Test
  void inIgnoresDistinct() {
    assertThat(outline("select * from t where k in (select distinct k from s)"))
        .isEqualTo("SEMI(t, s ON =($0, $3))");
  }

  @Test
  void notInIsThreeValuedInItsComparisonButNotInItsCorrelation() {
    assertThat(outline("select * from t where x not in (select x from s where s.k = t.k)"))
        .isEqualTo("LEFT_MARK(t, s ON AND(IS TRUE(=($3, $0)), =($1, $4)))[NOT($3)]");
  }

  @Test
  void anAggregateIsGroupedByItsCorrelation() {
    assertThat(outline("select * from t where x < (select max(x) from s where s.k = t.k)"))
        .isEqualTo("INNER(t, Aggregate(s) ON AND(=($3, $0), <($1, $4)))");
  }

  @Test
  void aLimitBecomesARowNumberForEachKey() {
    assertThat(
            outline(
                "select * from t, lateral (select x from s where s.k = t.k order by y limit 2)"))
        .isEqualTo("INNER(t, Window(s)[<=($3, 2)] ON =($3, $0))");
  }

  @Test
  void anInequalityUnderAnAggregateNeedsTheDomain() {
    assertThat(outline("select (select count(*) from s where s.k < t.k) from t"))
        .isEqualTo(
            "LEFT(t, Aggregate(INNER(s, Aggregate(t) ON <($0, $3))) ON IS NOT DISTINCT FROM($0, $3))");
  }

  @Test
  void whatCanFailSeesOnlyRowsThatAnOuterRowAsksFor() {
    assertThat(outline("select (select sum(10 / x) from s where s.k = t.k) from t"))
        .isEqualTo(
            "LEFT(t, Aggregate(INNER(s, Aggregate(t) ON =($0, $3))) ON IS NOT DISTINCT FROM($0, $3))");
  }
}

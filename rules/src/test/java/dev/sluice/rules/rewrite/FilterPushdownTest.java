package dev.sluice.rules.rewrite;

import static dev.sluice.rules.rewrite.Rewrites.outline;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FilterPushdownTest {
  @Test
  void conditionsGoToTheirTableOrJoin() {
    assertThat(outline("select * from t, s where t.k = s.k and t.x = 1 and s.y > 2"))
        .isEqualTo("INNER(t[t.x = 1], s[s.y > 2] ON t.k = s.k)");
  }

  @Test
  void aTestOfAKeySpreadsToAllEqualKeys() {
    assertThat(outline("select * from t join s on t.k = s.k join u on u.k = s.k where u.k < 5"))
        .isEqualTo("INNER(INNER(t[t.k < 5], s[s.k < 5] ON t.k = s.k), u[u.k < 5] ON u.k = s.k)");
  }

  @Test
  void aTestDoesNotSpreadFromUnderAnAggregateThatAlwaysHasARow() {
    assertThat(outline("select (select count(*) from s where s.k = t.k and s.k = 5) from t"))
        .isEqualTo("LEFT(t, Aggregate(s[s.k = 5]) ON s.k = t.k)");
  }

  @Test
  void anOrGivesUpItsKeyAndAFilterForEachTable() {
    assertThat(
            outline(
                "select * from t, s where (t.k = s.k and t.x = 1 and s.x = 2)"
                    + " or (t.k = s.k and t.x = 3 and s.x = 4)"))
        .startsWith("INNER(t[t.x IN (1, 3)], s[s.x IN (2, 4)] ON t.k = s.k AND (");
  }

  @Test
  void aSpeltOutNullSafeEqualityIsAKey() {
    assertThat(outline("select * from t join s on t.k = s.k or (t.k is null and s.k is null)"))
        .isEqualTo("INNER(t, s ON t.k <=> s.k)");
  }

  @Test
  void outerJoinsNarrowWhenTheirPaddedRowsAreDiscarded() {
    assertThat(outline("select * from t left join s on t.k = s.k join u on u.k = s.x"))
        .isEqualTo("INNER(INNER(t, s ON t.k = s.k), u ON u.k = s.x)");
    assertThat(outline("select * from t full join s on t.k = s.k where s.x > 1"))
        .isEqualTo("LEFT(s[s.x > 1], t ON t.k = s.k)");
    assertThat(outline("select t.x from t left join s on t.k = s.k where s.k is null"))
        .isEqualTo("ANTI(t, s ON t.k = s.k)");
  }

  @Test
  void anOuterJoinKeepsWhatDecidesOnItsPaddedRows() {
    assertThat(
            outline(
                "select * from t left join s on t.k = s.k and t.x = 1 and s.x = 2 where s.y is null"))
        .isEqualTo("LEFT(t, s[s.x = 2] ON t.k = s.k AND t.x = 1)[IS_NULL(s.y)]");
  }

  @Test
  void aFullJoinKeepsAConditionThatIsFalse() {
    assertThat(outline("select * from t full join s on t.k = s.k and 10 < 3"))
        .isEqualTo("FULL(t, s ON false)");
  }

  @Test
  void aConditionThatCanFailStaysAboveTheJoin() {
    assertThat(outline("select * from t join s on t.k = s.k where 10 / t.x > 1 and t.x <> 0"))
        .isEqualTo("INNER(t[t.x <> 0], s ON t.k = s.k)[(10 / t.x) > 1]");
  }

  @Test
  void anEqualityThatCanFailIsAKeyRatherThanACrossProduct() {
    assertThat(outline("select * from t, s, u where t.x / t.y = s.k and s.x = u.x"))
        .isEqualTo("INNER(INNER(t, s ON (t.x / t.y) = s.k), u ON s.x = u.x)");
  }

  @Test
  void onlyKeysPassAnAggregateAndNothingPassesALimit() {
    assertThat(
            outline(
                "select * from (select k, count(*) c from t group by k) where k = 1 + 1 and c > 1"))
        .isEqualTo("Aggregate(t[t.k = 2])[# > 1]");
    assertThat(outline("select * from (select k from t order by k limit 5) where k = 1"))
        .isEqualTo("Sort(t)[t.k = 1]");
  }

  @Test
  void aConditionTakesInDefinitionsUntilThatWouldMultiplyIt() {
    String step = "select case when x > 1 then x - 1 else x + y end as x, y, k from (%s)";
    String steps = step.formatted("select * from t");
    assertThat(outline("select * from (" + steps + ") where x > 5")).startsWith("t[CASE(");
    for (int i = 0; i < 20; i++) {
      steps = step.formatted(steps);
    }
    assertThat(outline("select * from (" + steps + ") where x > 5 and k = 1"))
        .startsWith("t[t.k = 1][CASE(")
        .hasSizeLessThan(1000);
  }
}

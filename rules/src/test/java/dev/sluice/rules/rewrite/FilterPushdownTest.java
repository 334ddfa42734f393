package dev.sluice.rules.rewrite;

import static dev.sluice.rules.rewrite.Rewrites.outline;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FilterPushdownTest {
  @Test
  void conditionsGoToTheirTableOrJoin() {
    assertThat(outline("select * from t, s where t.k = s.k and t.x = 1 and s.y > 2"))
        .isEqualTo("INNER(t[=($1, 1)], s[>($2, 2)] ON =($0, $3))");
  }

  @Test
  void aTestOfAKeySpreadsToAllEqualKeys() {
    assertThat(outline("select * from t join s on t.k = s.k join u on u.k = s.k where u.k < 5"))
        .isEqualTo("INNER(INNER(t[<($0, 5)], s[<($0, 5)] ON =($0, $3)), u[<($0, 5)] ON =($6, $3))");
  }

  @Test
  void aTestDoesNotSpreadFromUnderAnAggregateThatAlwaysHasARow() {
    assertThat(outline("select (select count(*) from s where s.k = t.k and s.k = 5) from t"))
        .isEqualTo("LEFT(t, Aggregate(s[=($0, 5)]) ON =($3, $0))");
  }

  @Test
  void anOrGivesUpItsKeyAndAFilterForEachTable() {
    assertThat(
            outline(
                "select * from t, s where (t.k = s.k and t.x = 1 and s.x = 2)"
                    + " or (t.k = s.k and t.x = 3 and s.x = 4)"))
        .startsWith(
            "INNER(t[OR(=($1, 1), =($1, 3))], s[OR(=($1, 2), =($1, 4))] ON AND(=($0, $3), OR(");
  }

  @Test
  void aSpeltOutNullSafeEqualityIsAKey() {
    assertThat(outline("select * from t join s on t.k = s.k or (t.k is null and s.k is null)"))
        .isEqualTo("INNER(t, s ON IS NOT DISTINCT FROM($0, $3))");
  }

  @Test
  void outerJoinsNarrowWhenTheirPaddedRowsAreDiscarded() {
    assertThat(outline("select * from t left join s on t.k = s.k join u on u.k = s.x"))
        .isEqualTo("INNER(INNER(t, s ON =($0, $3)), u ON =($6, $4))");
    assertThat(outline("select * from t full join s on t.k = s.k where s.x > 1"))
        .isEqualTo("LEFT(s[>($1, 1)], t ON =($3, $0))");
    assertThat(outline("select t.x from t left join s on t.k = s.k where s.k is null"))
        .isEqualTo("ANTI(t, s ON =($0, $3))");
  }

  @Test
  void anOuterJoinKeepsWhatDecidesOnItsPaddedRows() {
    assertThat(
            outline(
                "select * from t left join s on t.k = s.k and t.x = 1 and s.x = 2 where s.y is null"))
        .isEqualTo("LEFT(t, s[=($1, 2)] ON AND(=($0, $3), =($1, 1)))[IS NULL($5)]");
  }

  @Test
  void aConditionThatCanFailStaysAboveTheJoin() {
    assertThat(outline("select * from t join s on t.k = s.k where 10 / t.x > 1 and t.x <> 0"))
        .isEqualTo("INNER(t[<>($1, 0)], s ON =($0, $3))[>(/(10, $1), 1)]");
  }

  @Test
  void anEqualityThatCanFailIsAKeyRatherThanACrossProduct() {
    assertThat(outline("select * from t, s, u where t.x / t.y = s.k and s.x = u.x"))
        .isEqualTo("INNER(INNER(t, s ON =(/($1, $2), $3)), u ON =($4, $7))");
  }

  @Test
  void onlyKeysPassAnAggregateAndNothingPassesALimit() {
    assertThat(
            outline(
                "select * from (select k, count(*) c from t group by k) where k = 1 + 1 and c > 1"))
        .isEqualTo("Aggregate(t[=($0, 2)])[>($1, 1)]");
    assertThat(outline("select * from (select k from t order by k limit 5) where k = 1"))
        .isEqualTo("Sort(t)[=($0, 1)]");
  }
}

package dev.sluice.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Work that goes below a join, or below a sort, because it is cheaper there. */
class EarlyWorkTest {
  private final FakeTables tables =
      new FakeTables()
          .add("orders", 1_500_000, "id:1500000 buyer:10000 total:100000 weight:1000:double")
          .add("buyers", 15_000, "buyer:15000 name:15000:text")
          .add("routes", 60_000, "src:300 dst:300 airline:100")
          .add("places", 2_000, "x:2000:double name:2000:text");

  @ParameterizedTest
  @ValueSource(
      strings = {"COUNT(o.id)", "COUNT(*)", "SUM(o.total)", "MAX(o.total)", "AVG(o.weight)"})
  void factsAreAggregatedBeforeTheyMeetTheirNames(String call) {
    for (String join : List.of("JOIN", "LEFT JOIN")) {
      assertThat(
              outline(
                  "SELECT b.name, "
                      + call
                      + " FROM buyers b "
                      + join
                      + " orders o ON o.buyer = b.buyer GROUP BY b.name"))
          .contains("Aggregate[orders]");
    }
  }

  @Test
  void aManyToManyJoinIsCountedWithoutBeingExpanded() {
    assertThat(outline("SELECT COUNT(*) FROM routes a JOIN routes b ON a.dst = b.src"))
        .isEqualTo("Aggregate[(Aggregate[routes], Aggregate[routes])]");
  }

  @Test
  void noPartialAggregateIsAddedWhereItWouldMergeNoRows() {
    assertThat(
            outline(
                "SELECT o.id, COUNT(*) FROM orders o JOIN buyers b ON o.buyer = b.buyer GROUP BY o.id"))
        .isEqualTo("Aggregate[(orders, buyers)]");
  }

  @Test
  void anArgumentThatCanFailIsNotEvaluatedBeforeTheJoin() {
    Planned plan =
        tables.plan(
            "SELECT b.name, SUM(1 / o.total) FROM buyers b JOIN orders o ON o.buyer = b.buyer GROUP BY b.name");

    assertThat(inputsOf(plan, "/")).containsExactly("(orders, buyers)");
  }

  @Test
  void theOneSidedPartsOfAConditionAreComputedOnceARow() {
    Planned plan =
        tables.plan("SELECT 1 FROM places a JOIN places b ON UPPER(a.name) < UPPER(b.name)");

    assertThat(inputsOf(plan, "upper")).containsExactly("places", "places");
  }

  @Test
  void anExpressionStaysAboveTheOuterJoinThatCouldPadItsColumns() {
    String query =
        "SELECT CASE WHEN b.name IS NULL THEN 'none' ELSE 'some' END FROM orders o %s buyers b ON o.buyer = b.buyer";

    assertThat(inputsOf(tables.plan(query.formatted("JOIN")), "none")).containsExactly("buyers");
    assertThat(inputsOf(tables.plan(query.formatted("LEFT JOIN")), "none"))
        .containsExactly("PROBE_OUTER(orders, buyers)");
  }

  @Test
  void aSineIsTakenOnceARowUnlessSomethingGuardsIt() {
    String pairs = "SELECT a.name FROM places a, places b WHERE ";

    assertThat(inputsOf(tables.plan(pairs + "SIN(a.x) * b.x > 1"), "sin"))
        .containsExactly("places");
    assertThat(inputsOf(tables.plan(pairs + "CASE WHEN a.x < b.x THEN SIN(a.x) END > 0"), "sin"))
        .isEmpty();
  }

  @Test
  void aLimitMakesASortATopN() {
    Planned plan = tables.plan("SELECT id + 1 FROM orders ORDER BY total LIMIT 5");

    assertThat(plan.only(PlanNode.Sort.class).count()).hasToString("5");
    assertThat(plan.all(PlanNode.Limit.class)).isEmpty();
  }

  @Test
  void scansAndBuildsCarryOnlyWhatIsRead() {
    Planned plan =
        tables.plan(
            "SELECT o.id FROM orders o JOIN buyers b ON o.buyer = b.buyer WHERE b.name <> 'x'");

    assertThat(plan.only(PlanNode.Build.class).types()).containsExactly(Type.INTEGER);
    assertThat(plan.all(PlanNode.Scan.class))
        .extracting(PlanNode.Scan::columns)
        .containsExactlyInAnyOrder(List.of(0, 1), List.of(0));
    assertThat(plan.all(PlanNode.Filter.class)).isEmpty();
  }

  private String outline(String sql) {
    return tables.plan(sql).outline();
  }

  /** What lies below each projection whose expressions contain a text. */
  private static List<String> inputsOf(Planned plan, String text) {
    return plan.all(PlanNode.Project.class).stream()
        .filter(project -> project.expressions().toString().toLowerCase(Locale.ROOT).contains(text))
        .map(Planned::outline)
        .toList();
  }
}

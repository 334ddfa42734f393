package dev.sluice.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RuntimeFiltersTest {
  private static final String RED = "(SELECT part FROM parts WHERE colour = 1) p";

  private final FakeTables tables =
      new FakeTables()
          .add("lines", 6_000_000, "part:200000 supplier:10000 units:50")
          .add("stock", 800_000, "part:200000 units:100")
          .add("parts", 200_000, "part:200000 colour:200")
          .add("suppliers", 10_000, "supplier:10000 nation:25");

  @Test
  void everySelectiveBuildOfAPipelineFiltersItsScan() {
    assertThat(
            probes(
                "lines l, suppliers s, "
                    + RED
                    + " WHERE l.part = p.part AND l.supplier = s.supplier AND s.nation = 1"))
        .containsExactlyInAnyOrder("part in parts", "supplier in suppliers");
  }

  @Test
  void aBuildThatWouldDropNothingFiltersNothing() {
    assertThat(probes("lines l JOIN parts p ON l.part = p.part")).isEmpty();
  }

  @Test
  void keysPassThroughAGroupKeyAndAUnion() {
    assertThat(
            probes(
                RED
                    + " JOIN (SELECT part, MAX(units) m FROM (SELECT part, units FROM lines UNION ALL SELECT part, units FROM stock) GROUP BY part) g ON g.part = p.part"))
        .containsExactly("part in parts", "part in parts");
  }

  @Test
  void keysReachTheScanOfACorrelatedSubQuery() {
    Planned plan =
        tables.plan(
            "SELECT 1 FROM lines l, "
                + RED
                + " WHERE l.part = p.part AND l.units < (SELECT MAX(units) FROM stock s WHERE s.part = p.part)");

    assertThat(plan.all(PlanNode.Scan.class))
        .filteredOn(scan -> !scan.table().name().equals("parts"))
        .hasSize(2)
        .allMatch(scan -> scan.runtimeFilters().size() == 1);
  }

  @Test
  void aScanWaitsForTheBuildsThatItProbes() {
    QueryPlan plan =
        tables
            .plan(
                "SELECT * FROM "
                    + RED
                    + " JOIN (SELECT part, MAX(units) m FROM lines GROUP BY part) g ON g.part = p.part")
            .query()
            .plan();

    assertThat(plan.segments().get(0).sink()).isInstanceOf(PlanNode.Build.class);
    assertThat(plan.segments().get(1).sink()).isInstanceOf(PlanNode.Aggregate.class);
    assertThat(plan.segments().get(1).after()).containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lines l LEFT JOIN " + RED + " ON l.part = p.part",
        "lines l FULL JOIN " + RED + " ON l.part = p.part",
        "lines l JOIN " + RED + " ON l.part IS NOT DISTINCT FROM p.part",
        "lines l WHERE NOT EXISTS (SELECT 1 FROM " + RED + " WHERE p.part = l.part)",
        "lines l WHERE part NOT IN (SELECT part FROM " + RED + ")",
        "(SELECT part FROM lines ORDER BY units LIMIT 900000) l JOIN "
            + RED
            + " ON l.part = p.part",
        "(SELECT part, RANK() OVER (ORDER BY units) r FROM lines) l JOIN "
            + RED
            + " ON l.part = p.part",
        "(SELECT part, 1 / SUM(units) r FROM lines GROUP BY part) l JOIN "
            + RED
            + " ON l.part = p.part"
      })
  void rowsThatMatterAreNeverDropped(String from) {
    assertThat(probes(from)).isEmpty();
  }

  private List<String> probes(String from) {
    return tables.plan("SELECT * FROM " + from).runtimeFilters();
  }
}

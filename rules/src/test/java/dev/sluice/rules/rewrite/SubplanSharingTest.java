package dev.sluice.rules.rewrite;

import static dev.sluice.rules.rewrite.Rewrites.outline;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.rules.Planner;
import dev.sluice.rules.function.SluiceOperatorTable;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.junit.jupiter.api.Test;

class SubplanSharingTest {
  private static final String TOTALS = "with c as (select k, sum(x) v from t group by k) ";

  @Test
  void anAggregateUsedTwiceIsComputedOnce() {
    assertThat(outline(TOTALS + "select * from c where v = (select max(v) from c)"))
        .isEqualTo("INNER(Shared(Aggregate(t)), Aggregate(Shared(Aggregate(t))) ON # = #)");
  }

  @Test
  void usesOfDifferentPartsComputeOnlyTheirPart() {
    assertThat(outline(TOTALS + "select * from c a, c b where a.k = 1 and b.k = 2"))
        .isEqualTo("INNER(Aggregate(t[t.k = 1]), Aggregate(t[t.k = 2]))");
  }

  @Test
  void aBareJoinIsNotKept() {
    assertThat(
            outline(
                "with c as (select t.k from t, s where t.k = s.k) select * from c union all select * from c"))
        .doesNotContain("Shared");
  }

  @Test
  void randomRowsAreSharedOnlyIfTheyAreTheSameNode() {
    RelNode table = Rewrites.convert("select k from t").getInput(0);
    RelNode cte = randomValues(table);

    assertThat(outline(LogicalUnion.create(List.of(cte, randomValues(table)), true)))
        .isEqualTo("Union(Aggregate(t), Aggregate(t))");
    assertThat(outline(LogicalUnion.create(List.of(cte, cte), true)))
        .isEqualTo("Union(Shared(Aggregate(t)), Shared(Aggregate(t)))");
  }

  @Test
  void ctesThatDoubleAtEachStepDoNotDoubleThePlan() {
    RelNode plan = Rewrites.convert("select k from t where x > 0");
    for (int i = 0; i < 30; i++) {
      plan = LogicalUnion.create(List.of(plan, plan), true);
      plan.getRowType();
    }
    assertThat(Planner.rewrite(plan).shared()).hasSizeBetween(5, 30);
  }

  private static RelNode randomValues(RelNode input) {
    RexNode random =
        input.getCluster().getRexBuilder().makeCall(SluiceOperatorTable.functions().get("random"));
    RelNode values =
        LogicalProject.create(input, List.of(), List.of(random), List.of("r"), Set.of());
    return LogicalAggregate.create(values, List.of(), ImmutableBitSet.of(0), null, List.of());
  }
}

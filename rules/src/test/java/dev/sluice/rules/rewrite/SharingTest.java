package dev.sluice.rules.rewrite;

import static dev.sluice.rules.rewrite.Rewrites.outline;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.junit.jupiter.api.Test;

class SharingTest {
  private static final String TOTALS = "with c as (select k, sum(x) v from t group by k) ";

  @Test
  void anAggregateUsedTwiceIsComputedOnce() {
    assertThat(outline(TOTALS + "select * from c where v = (select max(v) from c)"))
        .isEqualTo("INNER(Shared(Aggregate(t)), Aggregate(Shared(Aggregate(t))) ON =($1, $2))");
  }

  @Test
  void usesOfDifferentPartsComputeOnlyTheirPart() {
    assertThat(outline(TOTALS + "select * from c a, c b where a.k = 1 and b.k = 2"))
        .isEqualTo("INNER(Aggregate(t[=($0, 1)]), Aggregate(t[=($0, 2)]) ON true)");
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
    String random = "select max(rand()) from t";
    assertThat(outline(random + " union all " + random)).doesNotContain("Shared");
    RelNode cte = Rewrites.convert(random);
    RelNode both = Rewriter.rewrite(LogicalUnion.create(List.of(cte, cte), true));
    assertThat(outline(both)).isEqualTo("Union(Shared(Aggregate(t)), Shared(Aggregate(t)))");
  }

  @Test
  void ctesThatDoubleAtEachStepDoNotDoubleThePlan() {
    RelNode plan = Rewrites.convert("select k from t where x > 0");
    for (int i = 0; i < 30; i++) {
      plan = LogicalUnion.create(List.of(plan, plan), true);
      plan.getRowType();
    }
    Set<RelNode> nodes = new HashSet<>();
    collect(Rewriter.rewrite(plan), nodes);
    assertThat(nodes).hasSizeLessThan(2000);
  }

  private static void collect(RelNode rel, Set<RelNode> nodes) {
    if (nodes.add(rel)) {
      rel.getInputs().forEach(input -> collect(input, nodes));
    }
  }
}

package dev.sluice.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.rules.physical.SluiceRel;
import dev.sluice.rules.physical.SluiceRoot;
import dev.sluice.rules.physical.SluiceTrim;
import dev.sluice.runtime.plan.QueryPlan;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Spool;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMdRowCount;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.metadata.RelMetadataQueryBase;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Litmus;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the physical nodes tell Calcite about themselves. */
class PhysicalNodesTest {
  private final FakeTables tables =
      new FakeTables()
          .add("orders", 1_000_000, "id:1000000 customer:5000 price:900:double note:70:text")
          .add("customers", 5000, "id:5000 nation:25");

  @Test
  void calciteSeesConditionsCallsAndOrder() {
    String sql =
        """
        SELECT nation, max(price * 2) AS top FROM orders o JOIN customers c ON o.customer = c.id
        WHERE o.id < 9000 AND o.id > c.nation GROUP BY nation ORDER BY top DESC LIMIT 3""";
    assertThat(RelOptUtil.toString(plan(sql).getInput()))
        .isEqualToNormalizingNewlines(
"""
SluiceSort(sort0=[$1], dir0=[DESC], fetch=[3:BIGINT])
  SluiceAggregate(group=[{0}], agg#0=[MAX($1)])
    SluiceProject(nation=[$1], $1=[*($0, 2.0E0)])
      SluiceTrim(price=[$2], nation=[$4])
        SluiceJoin(condition=[AND(=($1, $3), >($0, $4))], joinType=[inner])
          SluiceScan(table=[[orders]], projects=[[0, 1, 2]], filters=[[<($0, 9000)]])
          SluiceBuild(id=[3])
            SluiceScan(table=[[customers]], projects=[[0, 1]])
""");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          orders o LEFT JOIN customers c ON o.customer = c.id | LEFT | orders
          customers c LEFT JOIN orders o ON o.customer = c.id | RIGHT | orders
          orders o FULL JOIN customers c ON o.customer = c.id | FULL | orders
          orders o WHERE EXISTS (SELECT 1 FROM customers c WHERE c.id = o.customer) | SEMI | orders
          customers c WHERE EXISTS (SELECT 1 FROM orders o WHERE c.id = o.id) | SEMI | customers
          customers c WHERE NOT EXISTS (SELECT 1 FROM orders o WHERE c.id = o.id) | ANTI | customers
          """)
  void aJoinHasOnItsLeftWhatItsTypeSays(String from, JoinRelType type, String left) {
    Join join = only(plan("SELECT * FROM " + from), Join.class);
    assertThat(join.getJoinType()).isEqualTo(type);
    assertThat(only(join.getLeft(), TableScan.class).getTable().getQualifiedName())
        .containsExactly(left);
    assertThat(join.analyzeCondition().pairs()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT EXISTS (SELECT 1 FROM orders o WHERE o.id = c.id AND price > nation) FROM customers c",
        "SELECT nation, count(*) FILTER (WHERE id > 3) FROM customers GROUP BY ROLLUP (nation)",
        "SELECT rank() OVER (ORDER BY id), sum(id) OVER (ORDER BY id ROWS 2 PRECEDING) FROM orders",
        "SELECT id, id AS b FROM orders UNION ALL SELECT * FROM (VALUES (1, 2), (3, NULL)) LIMIT 5",
        "WITH RECURSIVE r (n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM r WHERE n < 5) TABLE r"
      })
  void everyNodeIsValidAndAnswersAsExplainDoes(String sql) {
    PlannedQuery query = tables.plan(sql).query();
    RelMetadataQuery metadata = query.physical().getCluster().getMetadataQuery();
    for (SluiceRel node : all(query.physical(), SluiceRel.class)) {
      QueryPlan.Note note = query.plan().note(node.info().id());
      assertThat(node.isValid(Litmus.THROW, null)).isTrue();
      assertThat(node.getConvention()).isEqualTo(SluiceRel.CONVENTION);
      assertThat(metadata.distribution(node)).isEqualTo(RelDistributions.SINGLETON);
      assertThat(metadata.getRowCount(node)).isEqualTo(note.rows());
      assertThat(metadata.getNonCumulativeCost(node).getRows())
          .isEqualTo(node instanceof SluiceTrim ? 0 : note.cost());
    }
  }

  @Test
  void distinctCountsAreThoseThatPlanningAskedFor() {
    Join join =
        only(
            plan("SELECT price FROM orders o JOIN customers c ON o.customer = c.nation"),
            Join.class);
    RelMetadataQuery metadata = join.getCluster().getMetadataQuery();
    assertThat(metadata.getDistinctRowCount(join.getRight(), ImmutableBitSet.of(0), null))
        .isEqualTo(25);
    assertThat(metadata.getDistinctRowCount(join.getLeft(), ImmutableBitSet.of(1), null)).isNull();
    assertThat(tables.asked()).doesNotContain("price");
  }

  @Test
  void aSpoolIsOneNodeAndIsPaidForOnce() {
    String sql =
        """
        WITH a AS (SELECT customer, sum(price) AS s FROM orders GROUP BY customer)
        SELECT s FROM a WHERE s = (SELECT max(s) FROM a)""";
    PlannedQuery query = tables.plan(sql).query();
    only(query.physical(), Spool.class);
    double total = query.plan().notes().values().stream().mapToDouble(QueryPlan.Note::cost).sum();
    RelMetadataQuery metadata = query.physical().getCluster().getMetadataQuery();
    assertThat(metadata.getCumulativeCost(query.physical()).getRows())
        .isCloseTo(total, Offset.offset(1.0));
  }

  @Test
  void aCopyWithAnotherConditionIsRefusedRatherThanRunWithTheOld() {
    Join join = only(plan("SELECT * FROM orders o JOIN customers c ON o.id = c.id"), Join.class);
    RexNode always = join.getCluster().getRexBuilder().makeLiteral(true);
    assertThatThrownBy(
            () ->
                join.copy(
                    join.getTraitSet(),
                    always,
                    join.getLeft(),
                    join.getRight(),
                    join.getJoinType(),
                    false))
        .hasMessageContaining("only in its inputs and traits");
  }

  @Test
  void planningKeepsTheThreadsMetadataProvider() {
    JaninoRelMetadataProvider hosts = JaninoRelMetadataProvider.of(RelMdRowCount.SOURCE);
    RelMetadataQueryBase.THREAD_PROVIDERS.set(hosts);
    try {
      plan("SELECT id FROM orders");
      assertThat(RelMetadataQueryBase.THREAD_PROVIDERS.get()).isSameAs(hosts);
    } finally {
      RelMetadataQueryBase.THREAD_PROVIDERS.remove();
    }
  }

  private SluiceRoot plan(String sql) {
    return tables.plan(sql).query().physical();
  }

  private static <T> T only(RelNode root, Class<T> kind) {
    List<T> found = all(root, kind);
    assertThat(found).hasSize(1);
    return found.get(0);
  }

  private static <T> List<T> all(RelNode root, Class<T> kind) {
    List<RelNode> nodes = new ArrayList<>(List.of(root));
    for (int i = 0; i < nodes.size(); i++) {
      nodes.addAll(nodes.get(i).getInputs());
    }
    return nodes.stream().distinct().filter(kind::isInstance).map(kind::cast).toList();
  }
}

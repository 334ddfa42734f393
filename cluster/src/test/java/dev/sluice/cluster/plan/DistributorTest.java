package dev.sluice.cluster.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import dev.sluice.adapter.session.Session;
import dev.sluice.adapter.session.Settings;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.PlanNode.Delivery;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Where the exchanges go. No cluster runs: every table counts as one that all nodes can read. */
class DistributorTest {
  private final Session session = Session.open(null, Settings.defaults(), Access.FULL);

  @BeforeEach
  void createTable() {
    execute("CREATE TABLE t AS SELECT n % 7 AS a, n % 90 AS b, n AS c FROM range(1000) r (n)");
  }

  @AfterEach
  void close() {
    session.close();
  }

  @Test
  void bothSidesOfAJoinHashTheirKeysInTheSameOrder() {
    StagedPlan plan = distribute("SELECT x.a, y.a FROM t x JOIN t y ON x.a = y.b AND x.b = y.a");
    List<Integer> probeKeys = send(plan, 0).keys();
    List<Integer> buildKeys = send(plan, 1).keys();
    assertThat(List.of(probeKeys, buildKeys))
        .containsExactlyInAnyOrder(List.of(0, 1), List.of(1, 0));
    assertThat(plan.stages().get(2).join().stagesRead()).containsExactly(0, 1);
  }

  @Test
  void rowsMoveOnlyWhereANodeNeedsThemElsewhere() {
    assertThat(deliveries("SELECT a + 1 FROM t WHERE b > 3")).containsExactly(Delivery.ALL);
    assertThat(deliveries("SELECT rank() OVER (PARTITION BY a ORDER BY c) FROM t"))
        .containsExactly(Delivery.BUCKETS, Delivery.ALL);
    assertThat(deliveries("SELECT median(c) FROM t GROUP BY a"))
        .containsExactly(Delivery.BUCKETS, Delivery.ALL);
    // Once they are on the coordinator they stay there.
    assertThat(deliveries("SELECT median(c) FROM (SELECT * FROM t LIMIT 50) GROUP BY a"))
        .containsExactly(Delivery.ALL);
  }

  @Test
  void aSpoolIsOneStageWithAnExchangeForEachReader() {
    StagedPlan plan =
        distribute(
            """
            WITH r AS (SELECT c, random() AS x FROM t)
            SELECT c, x FROM r UNION ALL SELECT -c, x FROM r""");
    assertThat(plan.stages()).hasSize(3);
    assertThat(plan.stages().get(1).after()).containsExactly(0, 0);
    assertThat(plan.stages().get(1).exchanges()).extracting(PlanNode::id).doesNotHaveDuplicates();
  }

  private static PlanNode.Send send(StagedPlan plan, int stage) {
    return (PlanNode.Send) plan.stages().get(stage).root().input();
  }

  private List<Delivery> deliveries(String sql) {
    return distribute(sql).stages().stream()
        .flatMap(stage -> stage.exchanges().stream())
        .map(exchange -> ((PlanNode.Receive) exchange).delivery())
        .toList();
  }

  private StagedPlan distribute(String sql) {
    List<StagedPlan> plans = new ArrayList<>();
    Engine engine = session.engine();
    session.runQueriesWith(
        (query, options, settings) -> {
          plans.add(Distributor.distribute(query, new Distributor.Options(3, table -> true, true)));
          return engine.start(query.plan(), options);
        });
    execute(sql);
    return plans.get(0);
  }

  private void execute(String sql) {
    if (session.execute(sql, List.of(), new Cancellation(Duration.ofMinutes(1)))
        instanceof Result.Rows rows) {
      rows.close();
    }
  }
}

package dev.sluice.runtime.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.Engine;
import dev.sluice.runtime.Plans;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.simulate.CostModel;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProfileTest {
  @Test
  void theTextAndThePageShowRowsAndHotKeysAndKeepNamesAsText() {
    try (Engine engine = new Engine(2, 64 << 20);
        Reservation memory = engine.memory().reserve("tables")) {
      List<Object[]> rows =
          IntStream.range(0, 200)
              .mapToObj(i -> new Object[] {i < 100 ? "<b>hub" : "k" + i})
              .toList();
      Table table = Plans.table(memory, List.of(Type.VARCHAR), rows);
      PlanNode join =
          new PlanNode.Join(
              Plans.id(),
              JoinKind.INNER,
              Plans.scan(table),
              new PlanNode.Build(Plans.id(), Plans.scan(table)),
              List.of(new JoinKey(0, 0, JoinKey.Nulls.DISTINCT)),
              null,
              List.of(0));
      QueryPlan plan =
          new QueryPlan(
              Plans.query(join, 4).segments(),
              Map.of(join.id(), new QueryPlan.Note("Join <script>", 5000, 1)));
      Profile profile =
          engine.simulate(
              plan, QueryOptions.of(Policy.PROGRESSIVE, 16).profiled(), 4, CostModel.measured(50));

      assertThat(ProfileText.of(profile))
          .contains("rows 10,100 (estimated 5,000)", "hot keys: <b>hub (99%)", "worker 3: busy")
          .contains("sharing level rose at", "on 4 simulated workers");
      assertThat(ProfilePage.of("SELECT '</pre><script>'", List.of(profile)))
          .contains("Join &lt;script&gt;", "&lt;b&gt;hub", "10,100")
          .doesNotContain("<script", "<b>");
    }
  }

  @Test
  void aLongTimelineKeepsItsProportionsInBoundedSpace() {
    SpanLog log = new SpanLog();
    for (long time = 0; time < 400_000_000; time += 4000) {
      log.add(1, time, time + 3000);
      log.add(2, time + 3000, time + 4000);
    }
    Profile.Timeline timeline = log.finish("worker 0");
    long ofSecond =
        timeline.spans().stream()
            .filter(s -> s.node() == 2)
            .mapToLong(s -> s.end() - s.start())
            .sum();

    assertThat(timeline.busyNanos()).isEqualTo(400_000_000);
    assertThat(timeline.spans()).hasSizeBetween(400, 1001);
    assertThat(ofSecond).isBetween(90_000_000L, 110_000_000L);
  }
}

package dev.sluice.cluster.coordinate;

import dev.sluice.adapter.session.QueryStarter;
import dev.sluice.adapter.session.Settings;
import dev.sluice.cluster.member.Membership;
import dev.sluice.cluster.member.Peer;
import dev.sluice.cluster.node.Node;
import dev.sluice.cluster.plan.Distributor;
import dev.sluice.cluster.plan.StagedPlan;
import dev.sluice.cluster.plan.StagedPlanText;
import dev.sluice.rules.PlannedQuery;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.RowStream;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.schedule.QueryOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** Decides where a query runs, and starts it there. */
public record Coordinator(Engine engine, Membership membership, Node node, ExecutorService threads)
    implements QueryStarter {
  /** A query that one node does in less than this many nanoseconds is not worth the messages. */
  private static final double WORTH_DISTRIBUTING = 500e6;

  @Override
  public RowStream start(PlannedQuery query, QueryOptions options, Settings all) {
    ClusterSettings settings = ClusterSettings.of(all::get);
    return isDistributed(query.plan(), settings)
        ? new ClusterQuery(this, query, options, settings)
        : engine.start(query.plan(), options);
  }

  @Override
  public @Nullable String explain(PlannedQuery query, Settings all) {
    ClusterSettings settings = ClusterSettings.of(all::get);
    if (!isDistributed(query.plan(), settings)) {
      return null;
    }
    List<Peer> peers = membership.roster().peers();
    return StagedPlanText.of(
        distribute(query, peers.size(), settings), peers.size(), peers.indexOf(membership.self()));
  }

  StagedPlan distribute(PlannedQuery query, int nodes, ClusterSettings settings) {
    return Distributor.distribute(
        query,
        new Distributor.Options(
            nodes, table -> node.nameOf(table) != null, settings.partitioning() != null));
  }

  private boolean isDistributed(QueryPlan plan, ClusterSettings settings) {
    List<PlanNode> nodes = new ArrayList<>();
    plan.forEachNode(nodes::add);
    double cost = nodes.stream().mapToDouble(each -> plan.note(each).cost()).sum();
    boolean wanted =
        switch (settings.distribute()) {
          case ALWAYS -> true;
          case NEVER -> false;
          case AUTO -> cost / engine.threads() > WORTH_DISTRIBUTING;
        };
    return wanted
        && membership.peers().size() > 1
        && nodes.stream().noneMatch(PlanNode.Recursion.class::isInstance)
        && nodes.stream()
            .anyMatch(
                each -> each instanceof PlanNode.Scan scan && node.nameOf(scan.table()) != null);
  }
}

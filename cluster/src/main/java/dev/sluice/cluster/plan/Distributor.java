package dev.sluice.cluster.plan;

import dev.sluice.rules.PlannedQuery;
import dev.sluice.rules.physical.NodeInfo;
import dev.sluice.rules.physical.RowLimit;
import dev.sluice.rules.physical.SluiceAggregate;
import dev.sluice.rules.physical.SluiceBuild;
import dev.sluice.rules.physical.SluiceExchange;
import dev.sluice.rules.physical.SluiceJoin;
import dev.sluice.rules.physical.SluiceLimit;
import dev.sluice.rules.physical.SluiceRel;
import dev.sluice.rules.physical.SluiceScan;
import dev.sluice.rules.physical.SluiceSort;
import dev.sluice.rules.physical.SluiceSpool;
import dev.sluice.rules.physical.SluiceUnion;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.util.ImmutableIntList;

/**
 * Works up a physical plan, giving each node the distribution of its rows as a trait, and puts an
 * exchange wherever a node needs them otherwise. Rows that are in one place are on the coordinator.
 */
public final class Distributor {
  /**
   * The facts about the cluster that shape a plan.
   *
   * @param shared whether every node can read a table
   * @param alwaysPartition whether to partition a join even where a broadcast is cheaper
   */
  public record Options(int nodes, Predicate<Table> shared, boolean alwaysPartition) {}

  /** Up to this many groups are finished on the coordinator, which saves a stage. */
  private static final double FEW_GROUPS = 50_000;

  private final Options options;
  private final Repetition repetition;

  /** For each stage but the last, the first exchange that reads it. */
  private final List<SluiceExchange> stageEnds = new ArrayList<>();

  private final Map<SluiceSpool, SluiceExchange> spools = new IdentityHashMap<>();
  private int lastId;

  private Distributor(PlannedQuery query, Options options) {
    this.options = options;
    this.repetition = new Repetition(options.shared());
    this.lastId = Collections.max(query.plan().notes().keySet());
  }

  /** The stages of a plan that has no recursion. */
  public static StagedPlan distribute(PlannedQuery query, Options options) {
    // A cached plan can run twice at once, and Calcite's caches of traits are not thread-safe.
    synchronized (query.physical().getCluster()) {
      Distributor distributor = new Distributor(query, options);
      SluiceRel root = distributor.place(query.physical());
      return StageCutter.cut(distributor.stageEnds, root, distributor::newId);
    }
  }

  private SluiceRel place(SluiceRel node) {
    if (node instanceof SluiceScan scan && options.shared().test(scan.scan().table())) {
      return scan.distributed(scan.scan().table(), RelDistributions.RANDOM_DISTRIBUTED);
    } else if (node.getInputs().isEmpty()) {
      return node;
    } else if (node instanceof SluiceJoin join) {
      return placeJoin(join);
    } else if (node instanceof SluiceUnion union) {
      return placeUnion(union);
    } else if (node instanceof SluiceSpool spool) {
      return placeSpool(spool);
    }
    SluiceRel input = place(node.input(0));
    if (node instanceof SluiceAggregate aggregate && !isGathered(input)) {
      TwoPhases phases = TwoPhases.of(aggregate);
      if (phases != null) {
        return placeInTwoPhases(aggregate, phases, input);
      }
    }
    return over(node, require(cutShort(node, input), node.requiredDistribution()));
  }

  private SluiceRel placeInTwoPhases(SluiceAggregate node, TwoPhases phases, SluiceRel input) {
    SluiceRel partial = phases.partial(partOf("Partial ", node), input);
    RelDistribution needed =
        rows(node) <= FEW_GROUPS
            ? RelDistributions.SINGLETON
            : SluiceRel.together(ImmutableIntList.identity(node.getGroupCount()));
    return phases.finish(partOf("Merge ", node), require(partial, needed));
  }

  /** No node needs to send a sort or a limit more rows than its count and offset together. */
  private SluiceRel cutShort(SluiceRel node, SluiceRel input) {
    if (isGathered(input)) {
      return input;
    } else if (node instanceof SluiceSort sort) {
      RowLimit first = sort.range().fromStart();
      return first == null
          ? input
          : SluiceSort.create(partOf("Partial ", node), input, sort.getCollation(), first);
    } else if (node instanceof SluiceLimit limit) {
      RowLimit first = limit.range().fromStart();
      return first == null ? input : SluiceLimit.create(partOf("Partial ", node), input, first);
    }
    return input;
  }

  private SluiceRel placeJoin(SluiceJoin join) {
    SluiceRel probe = place(join.probe());
    SluiceRel built = join.build().input(0);
    List<JoinKey> keys = join.match().keys();
    boolean mayBroadcast = !join.match().kind().tracksBuild();
    boolean mayPartition = !keys.isEmpty() && keys.get(0).nulls() != JoinKey.Nulls.UNKNOWN;
    boolean mustPartition = mayPartition && options.alwaysPartition();
    if (!isGathered(probe) && mayBroadcast && !mustPartition && repetition.pays(built)) {
      NodeInfo info = join.build().info();
      SluiceBuild everywhere =
          SluiceBuild.create(info.withLabel(info.label() + ", on each node"), Repetition.of(built));
      return SluiceJoin.create(join.info(), probe, everywhere, join.match());
    }
    SluiceRel build = place(built);
    if (isGathered(probe) || !(mayBroadcast || mayPartition)) {
      return joined(
          join,
          join.info(),
          require(probe, RelDistributions.SINGLETON),
          require(build, RelDistributions.SINGLETON));
    }
    boolean broadcastIsCheaper =
        rows(built) * (options.nodes() - 1) <= rows(built) + rows(join.probe());
    if (mayBroadcast && !mustPartition && (!mayPartition || broadcastIsCheaper)) {
      return joined(
          join, join.info(), probe, exchange(build, RelDistributions.BROADCAST_DISTRIBUTED));
    }
    return joined(
        join,
        new NodeInfo(join.info().id(), "Partitioned " + join.info().label(), rows(join), 1),
        partition(probe, keys.stream().map(JoinKey::probeColumn).toList()),
        partition(build, keys.stream().map(JoinKey::buildColumn).toList()));
  }

  private static SluiceRel joined(
      SluiceJoin join, NodeInfo info, SluiceRel probe, SluiceRel built) {
    return SluiceJoin.create(
        info, probe, SluiceBuild.create(join.build().info(), built), join.match());
  }

  private SluiceRel placeUnion(SluiceUnion union) {
    List<SluiceRel> inputs = new ArrayList<>();
    for (int i = 0; i < union.getInputs().size(); i++) {
      inputs.add(place(union.input(i)));
    }
    if (!inputs.stream().allMatch(Distributor::isGathered)) {
      // Rows of the coordinator must not be made again on each node, and a stage can have only one
      // partitioned join.
      inputs.replaceAll(
          input ->
              isGathered(input) || hasPartitionedJoin(input)
                  ? exchange(input, RelDistributions.RANDOM_DISTRIBUTED)
                  : input);
    }
    return (SluiceRel) union.copy(SluiceRel.traitsAbove(inputs.get(0)), List.copyOf(inputs));
  }

  /** A stage keeps its rows, so it serves as the spool. Each reader takes them where they are. */
  private SluiceRel placeSpool(SluiceSpool spool) {
    SluiceExchange first = spools.get(spool);
    if (first != null) {
      return SluiceExchange.create(
          newId(), first.input(0), first.distribution(), first.stage(), List.of());
    }
    SluiceRel input = place(spool.input(0));
    first = exchange(input, input.distribution());
    spools.put(spool, first);
    return first;
  }

  /** Rows that are all in one place meet every requirement. */
  private SluiceRel require(SluiceRel input, RelDistribution needed) {
    return isGathered(input) || input.distribution().satisfies(needed)
        ? input
        : exchange(input, needed);
  }

  private SluiceExchange exchange(SluiceRel input, RelDistribution distribution) {
    return endStage(input, distribution, List.copyOf(distribution.getKeys()));
  }

  private SluiceExchange partition(SluiceRel input, List<Integer> keys) {
    return endStage(input, RelDistributions.hash(keys), keys);
  }

  private SluiceExchange endStage(
      SluiceRel input, RelDistribution distribution, List<Integer> keys) {
    SluiceExchange exchange =
        SluiceExchange.create(newId(), input, distribution, stageEnds.size(), keys);
    stageEnds.add(exchange);
    return exchange;
  }

  /** For a new node that does a part of another's work, and has about as many rows. */
  private NodeInfo partOf(String prefix, SluiceRel whole) {
    return new NodeInfo(newId(), prefix + whole.info().label(), rows(whole), rows(whole));
  }

  private int newId() {
    return ++lastId;
  }

  private static double rows(SluiceRel node) {
    return node.info().rows();
  }

  private static SluiceRel over(SluiceRel node, SluiceRel input) {
    return (SluiceRel) node.copy(SluiceRel.traitsAbove(input), List.of(input));
  }

  private static boolean isGathered(SluiceRel node) {
    return node.distribution().satisfies(RelDistributions.SINGLETON);
  }

  /** Whether the stage that a node is the top of has one. */
  private static boolean hasPartitionedJoin(RelNode node) {
    return (node instanceof SluiceJoin join && join.isPartitioned())
        || (!(node instanceof SluiceExchange)
            && node.getInputs().stream().anyMatch(Distributor::hasPartitionedJoin));
  }
}

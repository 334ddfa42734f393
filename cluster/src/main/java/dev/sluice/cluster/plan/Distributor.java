package dev.sluice.cluster.plan;

import dev.sluice.cluster.plan.Exchange.Delivery;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Works up a plan, keeping track of how each node's rows are distributed, and inserts an exchange
 * wherever an operator needs them otherwise.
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

  /**
   * The top of a stage that is still open.
   *
   * @param spread whether its rows are on all nodes, rather than all on the coordinator
   */
  private record Placed(PlanNode node, boolean spread, List<Exchange> exchanges) {
    Placed under(PlanNode parent) {
      return new Placed(parent, spread, exchanges);
    }
  }

  private final QueryPlan plan;
  private final Options options;
  private final List<Stage> stages = new ArrayList<>();
  private final Map<Integer, QueryPlan.Note> notes;
  private final Map<Integer, Stage> spools = new HashMap<>();
  private final Repetition repetition;
  private int lastId;

  private Distributor(QueryPlan plan, Options options) {
    this.plan = plan;
    this.options = options;
    this.repetition = new Repetition(plan, options.shared());
    this.notes = new HashMap<>(plan.notes());
    plan.forEachNode(node -> lastId = Math.max(lastId, node.id()));
  }

  /** The stages of a plan that has no recursion. */
  public static StagedPlan distribute(QueryPlan plan, Options options) {
    Distributor distributor = new Distributor(plan, options);
    Placed rows = distributor.gather(distributor.place(plan.root().input()));
    PlanNode.Result root = new PlanNode.Result(plan.root().id(), rows.node());
    distributor.stages.add(new Stage(distributor.stages.size(), root, false, rows.exchanges()));
    return new StagedPlan(distributor.stages, distributor.notes);
  }

  private Placed place(PlanNode node) {
    if (node instanceof PlanNode.Leaf) {
      boolean shared = node instanceof PlanNode.Scan scan && options.shared().test(scan.table());
      return new Placed(node, shared, List.of());
    } else if (node instanceof PlanNode.Join join) {
      return placeJoin(join);
    } else if (node instanceof PlanNode.Union union) {
      return placeUnion(union);
    } else if (node instanceof PlanNode.Spool spool) {
      return placeSpool(spool);
    }
    return placeUnary((PlanNode.Unary) node, place(((PlanNode.Unary) node).input()));
  }

  private Placed placeUnary(PlanNode.Unary node, Placed input) {
    Placed ready = input;
    if (input.spread()) {
      if (node instanceof PlanNode.Aggregate aggregate) {
        TwoPhases phases = TwoPhases.of(aggregate);
        if (phases != null) {
          return placeInTwoPhases(aggregate, phases, input);
        }
        ready = byKeys(input, aggregate.keys());
      } else if (node instanceof PlanNode.Window window) {
        ready = byKeys(input, window.partition());
      } else if (node instanceof PlanNode.Sort || node instanceof PlanNode.Limit) {
        ready = gather(cutShort(node, input));
      }
    }
    return ready.under(Nodes.withInput(node, ready.node()));
  }

  private Placed placeInTwoPhases(PlanNode.Aggregate node, TwoPhases phases, Placed input) {
    Placed partial =
        input.under(phases.partial(newId("Partial " + label(node), node), input.node()));
    Placed merged =
        rows(node) <= FEW_GROUPS
            ? gather(partial)
            : byKeys(partial, IntStream.range(0, node.keys().size()).boxed().toList());
    return merged.under(phases.finish(newId("Merge " + label(node), node), merged.node()));
  }

  /** No node needs to send more rows than the limit and the offset together. */
  private Placed cutShort(PlanNode.Unary node, Placed input) {
    Expr count = Nodes.rowsNeeded(node);
    if (count == null) {
      return input;
    }
    int id = newId("Partial " + label(node), node);
    return input.under(
        node instanceof PlanNode.Sort sort
            ? new PlanNode.Sort(id, input.node(), sort.keys(), null, count)
            : new PlanNode.Limit(id, input.node(), null, count));
  }

  private Placed placeJoin(PlanNode.Join join) {
    Placed probe = place(join.probe());
    boolean mayBroadcast = !join.kind().tracksBuild();
    boolean mayPartition =
        !join.keys().isEmpty() && join.keys().get(0).nulls() != JoinKey.Nulls.UNKNOWN;
    boolean mustPartition = mayPartition && options.alwaysPartition();
    if (probe.spread() && mayBroadcast && !mustPartition && repetition.pays(join.build().input())) {
      int id = join.build().id();
      QueryPlan.Note note = plan.note(join.build());
      notes.put(id, new QueryPlan.Note(note.label() + ", on each node", note.rows(), note.cost()));
      return joinInPlace(
          join, probe, new Placed(Repetition.of(join.build().input()), true, List.of()));
    }
    Placed build = place(join.build().input());
    if (!probe.spread() || !(mayBroadcast || mayPartition)) {
      return joinInPlace(join, gather(probe), gather(build));
    }
    double buildRows = rows(join.build().input());
    boolean broadcastIsCheaper =
        buildRows * (options.nodes() - 1) <= buildRows + rows(join.probe());
    if (mayBroadcast && !mustPartition && (!mayPartition || broadcastIsCheaper)) {
      return joinInPlace(join, probe, receive(send(build, List.of()), Delivery.ALL, true));
    }
    Stage probes = send(probe, join.keys().stream().map(JoinKey::probeColumn).toList());
    Stage builds = send(build, join.keys().stream().map(JoinKey::buildColumn).toList());
    PlanNode.Join detached =
        Nodes.withInputs(join, nothing(join.probe().types()), nothing(join.build().types()));
    notes.put(join.id(), new QueryPlan.Note("Partitioned " + label(join), rows(join), 1));
    return enter(
        new Exchange.Join(join.id(), probes.id(), builds.id(), detached), join.types(), true);
  }

  private static Placed joinInPlace(PlanNode.Join join, Placed probe, Placed build) {
    return new Placed(
        Nodes.withInputs(join, probe.node(), build.node()),
        probe.spread(),
        exchangesOf(List.of(probe, build)));
  }

  private Placed placeUnion(PlanNode.Union union) {
    List<Placed> inputs = new ArrayList<>(union.inputs().stream().map(this::place).toList());
    boolean spread = inputs.stream().anyMatch(Placed::spread);
    // Rows of the coordinator must not be made again on each node, and a stage has one foreman.
    inputs.replaceAll(
        input ->
            input.spread() != spread
                    || input.exchanges().stream().anyMatch(Exchange.Join.class::isInstance)
                ? receive(send(input, List.of()), Delivery.OWN, true)
                : input);
    PlanNode node = new PlanNode.Union(union.id(), inputs.stream().map(Placed::node).toList());
    return new Placed(node, spread, exchangesOf(inputs));
  }

  private Placed placeSpool(PlanNode.Spool spool) {
    Stage stage = spools.get(spool.id());
    if (stage == null) {
      stage = send(place(spool.input()), List.of());
      spools.put(spool.id(), stage);
    }
    return receive(stage, Delivery.OWN, stage.everywhere());
  }

  private Placed gather(Placed rows) {
    return rows.spread() ? receive(send(rows, List.of()), Delivery.ALL, false) : rows;
  }

  private Placed byKeys(Placed rows, List<Integer> keys) {
    return keys.isEmpty() ? gather(rows) : receive(send(rows, keys), Delivery.BUCKETS, true);
  }

  /** Ends a stage. */
  private Stage send(Placed rows, List<Integer> keys) {
    PlanNode input = rows.node();
    int id = newId(keys.isEmpty() ? "Send" : "Send in buckets", input);
    Exchange send = new Exchange.Send(id, stages.size(), input.types(), keys);
    String home = rows.spread() ? "all nodes" : "the coordinator";
    PlanNode.Result root =
        new PlanNode.Result(
            newId("Stage " + stages.size() + " on " + home, input),
            new PlanNode.Extension(id, input, input.types(), send));
    stages.add(new Stage(stages.size(), root, rows.spread(), rows.exchanges()));
    return stages.get(stages.size() - 1);
  }

  private Placed receive(Stage stage, Delivery delivery, boolean spread) {
    String label =
        switch (delivery) {
          case OWN -> "Read own rows";
          case ALL -> spread ? "Broadcast" : "Gather";
          case BUCKETS -> "Receive buckets";
        };
    List<Type> types = stage.root().types();
    int id = newId(label, stage.root());
    return enter(new Exchange.Receive(id, stage.id(), types, delivery), types, spread);
  }

  private Placed enter(Exchange exchange, List<Type> types, boolean spread) {
    PlanNode node = new PlanNode.Extension(exchange.id(), nothing(List.of()), types, exchange);
    return new Placed(node, spread, List.of(exchange));
  }

  private PlanNode nothing(List<Type> types) {
    return new PlanNode.Constants(++lastId, types, List.of());
  }

  private static List<Exchange> exchangesOf(List<Placed> inputs) {
    return inputs.stream().flatMap(input -> input.exchanges().stream()).toList();
  }

  /** The id for a new node that has about as many rows as another. */
  private int newId(String label, PlanNode like) {
    notes.put(++lastId, new QueryPlan.Note(label, rows(like), rows(like)));
    return lastId;
  }

  private double rows(PlanNode node) {
    return notes.getOrDefault(node.id(), plan.note(node)).rows();
  }

  private String label(PlanNode node) {
    return plan.note(node).label();
  }
}

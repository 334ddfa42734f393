package dev.sluice.cluster.plan;

import dev.sluice.rules.physical.Lowering;
import dev.sluice.rules.physical.SluiceExchange;
import dev.sluice.rules.physical.SluiceRel;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.apache.calcite.rel.RelDistributions;

/** Lowers a distributed plan: what lies between exchanges becomes a stage. */
final class StageCutter {
  private final IntSupplier newIds;
  private final Lowering lowering;
  private final List<Stage> stages = new ArrayList<>();
  private final Map<Integer, QueryPlan.Note> notes = new HashMap<>();

  private StageCutter(IntSupplier newIds) {
    this.newIds = newIds;
    this.lowering = new Lowering(newIds);
  }

  /**
   * The plan in stages.
   *
   * @param stageEnds for each stage but the last, an exchange that reads it
   */
  static StagedPlan cut(List<SluiceExchange> stageEnds, SluiceRel root, IntSupplier newIds) {
    StageCutter cutter = new StageCutter(newIds);
    stageEnds.forEach(cutter::addSender);
    cutter.add((PlanNode.Result) cutter.lowering.lower(root), false);
    cutter.notes.putAll(cutter.lowering.notes());
    return new StagedPlan(cutter.stages, cutter.notes);
  }

  private void addSender(SluiceExchange exchange) {
    SluiceRel input = exchange.input(0);
    boolean everywhere = !input.distribution().satisfies(RelDistributions.SINGLETON);
    int sendId = newId(exchange.keys().isEmpty() ? "Send" : "Send in buckets", input);
    PlanNode send =
        new PlanNode.Send(sendId, lowering.lower(input), exchange.stage(), exchange.keys());
    String label =
        "Stage " + exchange.stage() + " on " + (everywhere ? "all nodes" : "the coordinator");
    add(new PlanNode.Result(newId(label, input), send), everywhere);
  }

  private void add(PlanNode.Result root, boolean everywhere) {
    List<PlanNode.Exchange> entries = new ArrayList<>();
    findEntries(root, entries);
    stages.add(new Stage(stages.size(), root, everywhere, entries));
  }

  private static void findEntries(PlanNode node, List<PlanNode.Exchange> entries) {
    if (node instanceof PlanNode.Exchange exchange && !exchange.stagesRead().isEmpty()) {
      entries.add(exchange);
    }
    node.inputs().forEach(input -> findEntries(input, entries));
  }

  /** The id for an operator that passes on the rows of a node. */
  private int newId(String label, SluiceRel input) {
    int id = newIds.getAsInt();
    notes.put(id, new QueryPlan.Note(label, input.info().rows(), input.info().rows()));
    return id;
  }
}

package dev.sluice.cluster.plan;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Type;
import java.util.List;

/** Where rows leave or enter a stage: the spec of a {@link PlanNode.Extension}. */
public sealed interface Exchange {
  /** The id of the plan node. */
  int id();

  /** The stages that it reads. */
  List<Integer> stages();

  /**
   * Keeps a stage's rows on the node that made them, until others fetch them.
   *
   * @param keys the columns by which they are divided into buckets; with none there is one bucket
   */
  record Send(int id, int stage, List<Type> types, List<Integer> keys) implements Exchange {
    @Override
    public List<Integer> stages() {
      return List.of();
    }
  }

  /** Which of a stage's rows a node takes. */
  enum Delivery {
    /** Those that it made itself. */
    OWN,
    /** All: a broadcast, or on the coordinator a gather. */
    ALL,
    /** The buckets that it owns. */
    BUCKETS
  }

  /** Takes in the rows of an earlier stage. */
  record Receive(int id, int stage, List<Type> types, Delivery delivery) implements Exchange {
    @Override
    public List<Integer> stages() {
      return List.of(stage);
    }
  }

  /** Joins the buckets of two earlier stages, in whatever portions the foreman hands out. */
  record Join(int id, int probeStage, int buildStage, PlanNode.Join join) implements Exchange {
    @Override
    public List<Integer> stages() {
      return List.of(probeStage, buildStage);
    }
  }
}

package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import org.apache.calcite.rel.RelDistribution;

/** A node that ends a segment, because it takes all its first input before anything reads it. */
public interface SluiceSink extends SluiceRel {
  @Override
  PlanNode.Sink lower(Lowering lowering);

  /** A sink relates rows to each other, so each must say which: there is no safe default. */
  @Override
  RelDistribution requiredDistribution();
}

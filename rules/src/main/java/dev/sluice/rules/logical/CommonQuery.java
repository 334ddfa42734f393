package dev.sluice.rules.logical;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelShuttle;
import org.apache.calcite.rel.SingleRel;
import org.jspecify.annotations.Nullable;

/**
 * A WITH query or a view that would be very large if those that it reads were spelled out. It has
 * its input's rows, and keeps Calcite's walks, which take a plan for a tree, from entering twice.
 */
public final class CommonQuery extends SingleRel {
  private @Nullable RelShuttle lastShuttle;
  private RelNode lastResult = this;

  public CommonQuery(RelNode input) {
    super(input.getCluster(), input.getTraitSet(), input);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new CommonQuery(sole(inputs));
  }

  @Override
  public RelNode accept(RelShuttle shuttle) {
    if (shuttle != lastShuttle) {
      lastResult = super.accept(shuttle);
      lastShuttle = shuttle;
    }
    return lastResult;
  }

  @Override
  public boolean deepEquals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int deepHashCode() {
    return getId();
  }
}

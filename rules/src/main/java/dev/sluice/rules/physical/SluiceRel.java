package dev.sluice.rules.physical;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelDistribution;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;

/**
 * A node of Sluice's convention: one operator of the runtime.
 *
 * <p>A node holds its expressions in the runtime's form, and shows them to Calcite in Calcite's. A
 * rule may give it other inputs or traits, but not other expressions, which are settled. {@link
 * SluiceMetadata} answers for its rows and its cost.
 */
public interface SluiceRel extends RelNode {
  Convention CONVENTION = new Convention.Impl("SLUICE", SluiceRel.class);

  NodeInfo info();

  /** The runtime's form of the node. Only {@link Lowering#lower} calls it. */
  PlanNode lower(Lowering lowering);

  /** An input, without the wrapper that a planner puts round it while rules run. */
  default SluiceRel input(int position) {
    return (SluiceRel) getInput(position).stripped();
  }

  /** Where the node's rows are. Until a cluster distributes the plan, all are in one place. */
  default RelDistribution distribution() {
    return requireNonNull(getTraitSet().getDistribution());
  }

  /** Which rows of its first input must be on one machine for the node to do its work. */
  default RelDistribution requiredDistribution() {
    return RelDistributions.ANY;
  }

  /** The runtime's types of the columns. */
  default List<Type> types() {
    return SluiceTypes.columnTypes(getRowType());
  }

  /** The traits of a node that runs on one machine. */
  static RelTraitSet localTraits(RelOptCluster cluster) {
    return cluster.traitSetOf(CONVENTION).replace(RelDistributions.SINGLETON);
  }

  /** The traits of a node that runs where the rows of its input are. Hash keys are not tracked. */
  static RelTraitSet traitsAbove(SluiceRel input) {
    return input.distribution().getType() == RelDistribution.Type.HASH_DISTRIBUTED
        ? input.getTraitSet().replace(RelDistributions.RANDOM_DISTRIBUTED)
        : input.getTraitSet();
  }

  /** The distribution in which rows with equal keys are together: with no keys, all of them. */
  static RelDistribution together(List<Integer> keys) {
    return keys.isEmpty() ? RelDistributions.SINGLETON : RelDistributions.hash(keys);
  }
}

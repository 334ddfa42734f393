package dev.sluice.rules.catalog;

import java.util.List;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitDef;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexExecutor;

/** Makes the clusters in which statements are planned. They never compile Java code. */
public final class Clusters {
  private Clusters() {}

  /**
   * A cluster for one statement.
   *
   * @param executor folds constants, which Calcite would otherwise do through Janino
   */
  public static RelOptCluster create(RexBuilder rexBuilder, RexExecutor executor) {
    HepPlanner planner = new ConventionPlanner();
    planner.setExecutor(executor);
    RelOptCluster cluster = RelOptCluster.create(planner, rexBuilder);
    cluster.setMetadataQuerySupplier(() -> new RelMetadataQuery(MetadataDispatcher.INSTANCE));
    return cluster;
  }

  /** Runs no rules: it only tells the cluster that nodes have a convention. */
  private static final class ConventionPlanner extends HepPlanner {
    ConventionPlanner() {
      super(HepProgram.builder().build());
    }

    @Override
    @SuppressWarnings("rawtypes") // As Calcite declares it.
    public List<RelTraitDef> getRelTraitDefs() {
      return List.of(ConventionTraitDef.INSTANCE);
    }

    @Override
    public RelTraitSet emptyTraitSet() {
      return super.emptyTraitSet().plus(ConventionTraitDef.INSTANCE.getDefault());
    }
  }
}

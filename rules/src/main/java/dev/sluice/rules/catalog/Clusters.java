package dev.sluice.rules.catalog;

import java.util.List;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitDef;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelDistributionTraitDef;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.metadata.RelMetadataQueryBase;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexExecutor;

/** Makes the clusters in which statements are planned. They never compile Java code. */
public final class Clusters {
  private Clusters() {}

  /**
   * A cluster for the logical nodes of one statement.
   *
   * @param executor folds constants, which Calcite would otherwise do through Janino
   */
  public static RelOptCluster create(RexBuilder rexBuilder, RexExecutor executor) {
    HepPlanner planner = new TraitPlanner(List.of(ConventionTraitDef.INSTANCE));
    planner.setExecutor(executor);
    return create(rexBuilder, planner, MetadataDispatcher.INSTANCE);
  }

  /** A cluster for the physical nodes of one statement, which also have a distribution. */
  public static RelOptCluster physical(RexBuilder rexBuilder, MetadataHandlerProvider metadata) {
    HepPlanner planner =
        new TraitPlanner(List.of(ConventionTraitDef.INSTANCE, RelDistributionTraitDef.INSTANCE));
    return create(rexBuilder, planner, metadata);
  }

  private static RelOptCluster create(
      RexBuilder rexBuilder, HepPlanner planner, MetadataHandlerProvider metadata) {
    // Making a cluster replaces the thread's metadata provider, which may be a host's.
    JaninoRelMetadataProvider hosts = RelMetadataQueryBase.THREAD_PROVIDERS.get();
    RelOptCluster cluster = RelOptCluster.create(planner, rexBuilder);
    if (hosts != null) {
      RelMetadataQueryBase.THREAD_PROVIDERS.set(hosts);
    }
    cluster.setMetadataQuerySupplier(() -> new RelMetadataQuery(metadata));
    return cluster;
  }

  /** Runs no rules: it only tells the cluster which traits nodes have. */
  private static final class TraitPlanner extends HepPlanner {
    private final List<RelTraitDef<?>> traits;

    TraitPlanner(List<RelTraitDef<?>> traits) {
      super(HepProgram.builder().build());
      this.traits = traits;
    }

    @Override
    @SuppressWarnings("rawtypes") // As Calcite declares it.
    public List<RelTraitDef> getRelTraitDefs() {
      return List.copyOf(traits);
    }

    @Override
    public RelTraitSet emptyTraitSet() {
      RelTraitSet set = super.emptyTraitSet();
      for (RelTraitDef<?> trait : traits) {
        set = set.plus(trait.getDefault());
      }
      return set;
    }
  }
}

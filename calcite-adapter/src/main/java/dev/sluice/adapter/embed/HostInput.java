package dev.sluice.adapter.embed;

import org.apache.calcite.plan.Convention;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;

/** In a region's plan, the place of rows that the host supplies. */
final class HostInput extends AbstractRelNode {
  private final int index;

  HostInput(RelNode replaced, int index) {
    super(replaced.getCluster(), replaced.getCluster().traitSetOf(Convention.NONE));
    this.rowType = replaced.getRowType();
    this.index = index;
  }

  /** Its position among the inputs of the {@link SluiceRegion}. */
  int index() {
    return index;
  }
}

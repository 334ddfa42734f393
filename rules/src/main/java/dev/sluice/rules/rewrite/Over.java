package dev.sluice.rules.rewrite;

import java.util.List;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.rex.RexWindowExclusion;

/** What follows OVER. The order's field indexes are columns. */
record Over(
    List<RexInputRef> partition,
    List<RelFieldCollation> order,
    boolean isRows,
    RexWindowBound lower,
    RexWindowBound upper,
    RexWindowExclusion exclusion) {
  /** The window in which ROW_NUMBER counts. */
  static Over numbering(List<RexInputRef> partition, List<RelFieldCollation> order) {
    return new Over(
        partition,
        order,
        true,
        RexWindowBounds.UNBOUNDED_PRECEDING,
        RexWindowBounds.CURRENT_ROW,
        RexWindowExclusion.EXCLUDE_NO_OTHER);
  }

  Over alsoPartitionedBy(List<RexInputRef> columns) {
    return new Over(Columns.union(partition, columns), order, isRows, lower, upper, exclusion);
  }
}

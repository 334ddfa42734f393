package dev.sluice.rules.physical;

import dev.sluice.rules.function.RexRaising;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.vector.Type;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a sort or a limit keeps: BIGINT expressions without columns, or null for no bound.
 */
public record RowLimit(@Nullable Expr offset, @Nullable Expr count) {
  /** The range from the first row to the end of this one, if that is known to be a bound. */
  public @Nullable RowLimit fromStart() {
    if (count == null) {
      return null;
    }
    if (offset == null) {
      return this;
    }
    long skipped = small(offset);
    long kept = small(count);
    return skipped < 0 || kept < 0
        ? null
        : new RowLimit(null, new Expr.Constant(skipped + kept, Type.BIGINT));
  }

  @Nullable RexNode raisedOffset(RelNode input) {
    return offset == null ? null : RexRaising.over(input).raise(offset);
  }

  @Nullable RexNode raisedCount(RelNode input) {
    return count == null ? null : RexRaising.over(input).raise(count);
  }

  private static long small(Expr expr) {
    return expr instanceof Expr.Constant constant
            && constant.value() instanceof Number number
            && number.longValue() < Integer.MAX_VALUE
        ? number.longValue()
        : -1;
  }
}

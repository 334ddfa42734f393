package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.estimate.ValueBounds;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.apache.calcite.rel.core.JoinRelType;

/** Tells how far the joins reach that can be reordered among themselves. */
final class JoinRegions {
  private final ValueBounds bounds;
  private final Map<Relation, Boolean> known = new IdentityHashMap<>();

  /** The columns that are computed between joins, in terms of those of the leaves. */
  private final Map<Integer, Expr> inlined = new HashMap<>();

  JoinRegions(ValueBounds bounds) {
    this.bounds = bounds;
  }

  ValueBounds bounds() {
    return bounds;
  }

  /** Whether the relation is a join that can be reordered with those above it. */
  boolean opens(Relation relation) {
    Boolean opens = known.get(relation);
    if (opens == null) {
      CancelPoint.check();
      if (relation instanceof Relation.Compute compute) {
        opens = opens(compute.input()) && canFollowTheJoins(compute.definitions());
      } else if (relation instanceof Relation.Filter filter) {
        opens = opens(filter.input());
      } else if (relation instanceof Relation.Join join) {
        // What is computed below must be known before what reads it is judged.
        join.inputs().forEach(this::opens);
        opens = join.type() != JoinRelType.FULL;
      } else {
        opens = false;
      }
      known.put(relation, opens);
    }
    return opens;
  }

  /** Computed columns are substituted for their uses, so none may build on a large one. */
  private boolean canFollowTheJoins(Map<Integer, Expr> definitions) {
    for (int column : Columns.of(definitions.values())) {
      Expr definition = inlined.get(column);
      if (definition != null && !Definitions.isSmall(definition)) {
        return false;
      }
    }
    if (definitions.values().stream().anyMatch(bounds::isPinned)) {
      return false;
    }
    definitions.forEach((column, expr) -> inlined.put(column, Definitions.inline(expr, inlined)));
    return true;
  }
}

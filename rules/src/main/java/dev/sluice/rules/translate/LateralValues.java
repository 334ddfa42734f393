package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.kernel.Failure;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A lateral VALUES list, as UNPIVOT is spelt, needs no join: it repeats each left row once for each
 * of its own. As a join it would cost the number of its rows times that of the columns they read.
 */
final class LateralValues {
  private static final int FEW_ROWS = 16;

  private LateralValues() {}

  /** The left rows, each with every right row; or null if the right side is more than a list. */
  static @Nullable Relation expand(RelationBuilder builder, Relation left, Relation right) {
    if (!(right instanceof Relation.Union union)) {
      return null;
    }
    List<List<Expr>> rows = new ArrayList<>();
    for (Output branch : union.branches()) {
      CancelPoint.check();
      Relation.Compute compute = branch.relation() instanceof Relation.Compute top ? top : null;
      if (!((compute == null ? branch.relation() : compute.input())
              instanceof Relation.Constants list)
          || (compute != null && !isPlain(compute, list))) {
        return null;
      }
      for (List<Expr> constants : list.rows()) {
        rows.add(
            transform(
                branch.columns(),
                column ->
                    list.outputs().contains(column)
                        ? constants.get(list.outputs().indexOf(column))
                        : Objects.requireNonNull(
                            Objects.requireNonNull(compute).definitions().get(column))));
      }
    }
    if (rows.isEmpty()) {
      return null;
    }

    List<Expr> computed =
        rows.stream()
            .flatMap(List::stream)
            .filter(value -> !(value instanceof Expr.Constant))
            .toList();
    // In a join, a filter on the list can spare a row from computing what would fail.
    if (rows.size() <= FEW_ROWS
        && computed.stream().anyMatch(value -> Exprs.failure(value) == Failure.ERROR)) {
      return null;
    }
    Output input = builder.compute(left, computed);
    Iterator<Expr> columns = builder.columns().refs(input.columns()).iterator();
    rows.replaceAll(
        row -> transform(row, value -> value instanceof Expr.Constant ? value : columns.next()));
    return new Relation.Expand(input.relation(), union.outputs(), rows);
  }

  /** Whether it is one row that reads only what is outside. */
  private static boolean isPlain(Relation.Compute compute, Relation.Constants list) {
    return list.rows().size() == 1
        && !Columns.of(compute.definitions().values()).intersects(list.columns());
  }
}

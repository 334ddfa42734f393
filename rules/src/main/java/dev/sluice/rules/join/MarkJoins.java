package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Filters;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.table.Statistics;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Simplifies the mark joins whose columns turn out to have no NULLs.
 *
 * <p>{@code x NOT IN (SELECT y ...)} needs a mark join only because a NULL makes it unknown. That
 * join must build on the sub-query, however large, and can hash on one key at most. Where the data
 * has no NULL, the equalities are plain keys and the whole is an anti join.
 */
public final class MarkJoins {
  private final Statistics statistics;

  public MarkJoins(Statistics statistics) {
    this.statistics = statistics;
  }

  /** The relation with its mark joins simplified. It keeps the columns that are {@code live}. */
  public Relation simplify(Relation original, ImmutableBitSet live) {
    ImmutableBitSet liveBelow = live.union(original.reads());
    Relation relation = original.mapInputs(input -> simplify(input, liveBelow));
    if (relation instanceof Relation.Join join && join.mark() >= 0) {
      List<Expr> conditions =
          join.conditions().stream()
              .map(test -> comparesValues(test, join) ? Exprs.test(Op.IS_TRUE, test) : test)
              .toList();
      return new Relation.Join(join.type(), join.left(), join.right(), conditions, join.mark());
    }
    return relation instanceof Relation.Filter filter ? absorbNegations(filter, live) : relation;
  }

  private static Relation absorbNegations(Relation.Filter filter, ImmutableBitSet live) {
    Relation input = filter.input();
    List<Expr> conditions = new ArrayList<>(filter.conditions());
    for (Expr condition : filter.conditions()) {
      if (condition instanceof Expr.Call not
          && not.function() == Op.NOT
          && not.operands().get(0) instanceof Expr.Column mark) {
        List<Expr> others = new ArrayList<>(conditions);
        others.remove(condition);
        boolean readElsewhere = live.union(Columns.of(others)).get(mark.index());
        Relation anti = readElsewhere ? null : asAntiJoin(input, mark.index());
        if (anti != null) {
          input = anti;
          conditions = others;
        }
      }
    }
    return Relation.filter(input, conditions);
  }

  /** The relation without the rows whose mark is TRUE, or null if no anti join can drop them. */
  private static @Nullable Relation asAntiJoin(Relation relation, int mark) {
    if (relation instanceof Relation.Join join && join.mark() == mark) {
      return join.conditions().stream().allMatch(Filters::isTwoValued)
          ? new Relation.Join(JoinRelType.ANTI, join.left(), join.right(), join.conditions(), -1)
          : null;
    }
    boolean keepsFirstInput =
        relation instanceof Relation.Filter
            || relation instanceof Relation.Compute
            || (relation instanceof Relation.Join join && join.type() != JoinRelType.FULL);
    if (!keepsFirstInput || relation.reads().get(mark)) {
      return null;
    }
    List<Relation> inputs = new ArrayList<>(relation.inputs());
    Relation anti = asAntiJoin(inputs.get(0), mark);
    if (anti == null) {
      return null;
    }
    inputs.set(0, anti);
    return relation.withInputs(inputs);
  }

  /** Whether the condition is an equality of which neither side can be NULL. */
  private boolean comparesValues(Expr condition, Relation.Join join) {
    return condition instanceof Expr.Call call
        && call.function() == Op.EQUAL
        && call.operands().stream()
            .allMatch(side -> neverNull(side, join.left()) || neverNull(side, join.right()));
  }

  /** False also if the relation does not have the expression's columns. */
  private boolean neverNull(Expr expr, Relation relation) {
    if (expr instanceof Expr.Constant constant) {
      return constant.value() != null;
    } else if (expr instanceof Expr.Cast cast) {
      return neverNull(cast.operand(), relation);
    }
    return expr instanceof Expr.Column column
        && relation.columns().get(column.index())
        && columnNeverNull(column, relation);
  }

  private boolean columnNeverNull(Expr.Column column, Relation relation) {
    if (relation instanceof Relation.Scan scan) {
      return rejectNull(scan.filters(), column)
          || statistics.neverNull(scan.source().table(), column.index() - scan.source().first());
    } else if (relation instanceof Relation.Filter filter
        && rejectNull(filter.conditions(), column)) {
      return true;
    } else if (relation instanceof Relation.Compute compute) {
      return neverNull(compute.definitions().getOrDefault(column.index(), column), compute.input());
    } else if (relation instanceof Relation.Join join) {
      return (join.type() != JoinRelType.FULL && neverNull(column, join.left()))
          || (join.type() == JoinRelType.INNER && neverNull(column, join.right()));
    }
    return relation instanceof Relation.Unary unary && neverNull(column, unary.input());
  }

  private static boolean rejectNull(List<Expr> conditions, Expr column) {
    return conditions.stream()
        .anyMatch(
            condition ->
                condition instanceof Expr.Call call
                    && call.function() instanceof Op op
                    && (op.isComparison() || op == Op.IS_NOT_NULL)
                    && call.operands().contains(column));
  }
}

package dev.sluice.rules.tune;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.estimate.Estimator;
import dev.sluice.rules.estimate.ValueBounds;
import dev.sluice.runtime.expr.Expr;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Moves expressions to where they are cheapest.
 *
 * <p>The part of a condition or a computed column that reads only one side of a join goes below the
 * join, if there are fewer rows there: in {@code cos(a.x) * cos(b.x) > 0.9} each cosine is then
 * taken once a row and not once a pair. Only what cannot fail is moved, since it will meet rows
 * that find no match; a function that only an infinity fails moves too, unless it stands in a CASE,
 * AND or OR. Columns that are computed after a sort go before it, where all workers share the work.
 */
public final class Hoisting {
  /** Carrying one more column has its price, so the rows must be clearly fewer. */
  private static final double MIN_SAVING = 2;

  private final Columns columns;
  private final Estimator estimator;

  public Hoisting(Columns columns, Estimator estimator) {
    this.columns = columns;
    this.estimator = estimator;
  }

  public Relation hoist(Relation original) {
    Relation relation = original.mapInputs(this::hoist);
    if (relation instanceof Relation.Compute compute) {
      return hoist(compute);
    }
    if (relation instanceof HashJoin join && !join.conditions().isEmpty()) {
      Move move = new Move(join.inputs(), join.size().pairs());
      return join.mapExpressions(move::rewrite).mapInputs(move::insert);
    }
    if (relation instanceof Relation.Filter filter && isJoined(filter.input())) {
      Move move = new Move(filter.inputs(), estimator.rows(filter.input()));
      return filter.mapExpressions(move::rewrite).mapInputs(move::insert);
    }
    return relation;
  }

  private Relation hoist(Relation.Compute compute) {
    if (compute.input() instanceof Relation.Sort sort && sort.keepsAllRows()) {
      return sort.withInput(compute.withInput(sort.input()));
    }
    if (!isJoined(compute.input())) {
      return compute;
    }
    Move move = new Move(compute.inputs(), estimator.rows(compute));
    Map<Integer, Expr> kept = new LinkedHashMap<>();
    compute
        .definitions()
        .forEach(
            (column, expr) -> {
              Relation place = move.placeFor(expr, false);
              if (place == null) {
                kept.put(column, move.rewrite(expr));
              } else {
                move.define(place, column, expr);
              }
            });
    return Relation.compute(move.insert(compute.input()), kept);
  }

  private static boolean isJoined(Relation relation) {
    return relation instanceof HashJoin
        || (passesRowsOn(relation) && isJoined(relation.inputs().get(0)));
  }

  private static boolean passesRowsOn(Relation relation) {
    return relation instanceof Relation.Filter || relation instanceof Relation.Compute;
  }

  /** The expressions that leave one operator, and where each goes. */
  private final class Move {
    private final List<Relation> inputs;
    private final double rows;
    private final IdentityHashMap<Relation, Map<Integer, Expr>> arrivals = new IdentityHashMap<>();
    private final Map<Expr, Integer> moved = new HashMap<>();

    /** The operator evaluates its expressions for {@code rows} rows. */
    Move(List<Relation> inputs, double rows) {
      this.inputs = inputs;
      this.rows = rows;
    }

    /** The expression with its largest parts that are worth moving replaced by columns. */
    Expr rewrite(Expr expr) {
      return rewrite(expr, false);
    }

    private Expr rewrite(Expr expr, boolean isGuarded) {
      Relation place = placeFor(expr, isGuarded);
      if (place == null) {
        boolean guards = isGuarded || !(expr instanceof Expr.Call || expr instanceof Expr.Cast);
        return expr.withOperands(
            expr.operands().stream().map(operand -> rewrite(operand, guards)).toList());
      }
      if (!moved.containsKey(expr)) {
        define(place, columns.add(expr.type()), expr);
      }
      return columns.ref(requireNonNull(moved.get(expr)));
    }

    void define(Relation place, int column, Expr expr) {
      arrivals.computeIfAbsent(place, unused -> new LinkedHashMap<>()).put(column, expr);
      moved.put(expr, column);
    }

    /** The relation with the fewest rows that has the expression's columns, if that saves work. */
    @Nullable Relation placeFor(Expr expr, boolean isGuarded) {
      ImmutableBitSet read = Columns.of(expr);
      if (expr.operands().isEmpty() || read.isEmpty()) {
        return null;
      }
      Relation best = null;
      for (Relation at = having(inputs, read); at != null; at = below(at, read)) {
        if (best == null || estimator.rows(at) < estimator.rows(best)) {
          best = at;
        }
      }
      boolean saves = best != null && MIN_SAVING * estimator.rows(best) <= rows;
      ValueBounds bounds = estimator.bounds();
      return saves && !(isGuarded ? bounds.isPinned(expr) : bounds.isPinnedIfFinite(expr))
          ? best
          : null;
    }

    /** An outer join would put NULL for the expression, which need not be its value for NULLs. */
    private static @Nullable Relation below(Relation relation, ImmutableBitSet read) {
      Relation input = having(relation.inputs(), read);
      if (relation instanceof HashJoin join) {
        return input == null || join.pads(input) ? null : input;
      }
      return passesRowsOn(relation) ? input : null;
    }

    private static @Nullable Relation having(List<Relation> relations, ImmutableBitSet read) {
      for (Relation relation : relations) {
        if (relation.columns().contains(read)) {
          return relation;
        }
      }
      return null;
    }

    /** The relation with the moved expressions computed in their places. */
    Relation insert(Relation relation) {
      boolean open =
          !arrivals.isEmpty() && (relation instanceof HashJoin || passesRowsOn(relation));
      Relation result = open ? relation.mapInputs(this::insert) : relation;
      return Relation.compute(result, arrivals.getOrDefault(relation, Map.of()));
    }
  }
}

package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.cast.Casts;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Builds, inspects and rewrites expressions. */
public final class Exprs {
  public static final Expr TRUE = new Expr.Constant(true, Type.BOOLEAN);
  public static final Expr FALSE = new Expr.Constant(false, Type.BOOLEAN);

  private Exprs() {}

  public static Expr call(ScalarFunction function, Type type, Expr... operands) {
    return new Expr.Call(function, List.of(operands), type);
  }

  /** A call whose result is BOOLEAN. */
  public static Expr test(Op op, Expr... operands) {
    return call(op, Type.BOOLEAN, operands);
  }

  /** The expression itself if it has that type already. */
  public static Expr cast(Expr expr, Type type) {
    return expr.type().equals(type) ? expr : new Expr.Cast(expr, type);
  }

  /** The conjunction of any number of conditions. */
  public static Expr and(List<Expr> conditions) {
    return switch (conditions.size()) {
      case 0 -> TRUE;
      case 1 -> conditions.get(0);
      default -> new Expr.And(List.copyOf(conditions));
    };
  }

  /** The disjunction of any number of conditions. */
  public static Expr or(List<Expr> conditions) {
    return switch (conditions.size()) {
      case 0 -> FALSE;
      case 1 -> conditions.get(0);
      default -> new Expr.Or(List.copyOf(conditions));
    };
  }

  /** The conditions that must all be TRUE, with nested ANDs opened. */
  public static List<Expr> conjuncts(Expr condition) {
    if (condition instanceof Expr.And and) {
      return and.operands().stream().flatMap(operand -> conjuncts(operand).stream()).toList();
    }
    return condition.equals(TRUE) ? List.of() : List.of(condition);
  }

  /** The indexes of the columns that are read. */
  public static BitSet columns(Expr expr) {
    BitSet columns = new BitSet();
    addColumns(expr, columns);
    return columns;
  }

  /** The same expression over an input whose columns have moved. */
  public static Expr remap(Expr expr, IntUnaryOperator newIndex) {
    return rewrite(
        expr,
        node ->
            node instanceof Expr.Column column
                ? new Expr.Column(newIndex.applyAsInt(column.index()), column.type())
                : node);
  }

  /** Applies a rule to every node, operands first. */
  public static Expr rewrite(Expr expr, UnaryOperator<Expr> rule) {
    CancelPoint.check();
    List<Expr> operands = new ArrayList<>();
    for (Expr operand : expr.operands()) {
      operands.add(rewrite(operand, rule));
    }
    return rule.apply(expr.withOperands(operands));
  }

  /** Whether the expression or anything in it passes a test. */
  public static boolean contains(Expr expr, Predicate<Expr> test) {
    for (Expr operand : expr.operands()) {
      if (contains(operand, test)) {
        return true;
      }
    }
    return test.test(expr);
  }

  /** Whether some row could raise an error, so that it matters which rows are evaluated. */
  public static boolean canFail(Expr expr) {
    return failure(expr) != Failure.NONE;
  }

  /** The worst that some row could cause. */
  public static Failure failure(Expr expr) {
    return failure(expr, node -> false);
  }

  /** As {@link #failure(Expr)}, leaving out the operations that the caller knows better of. */
  public static Failure failure(Expr expr, Predicate<Expr> excused) {
    Failure failure = ownFailure(expr);
    if (failure != Failure.NONE && excused.test(expr)) {
      failure = Failure.NONE;
    }
    for (Expr operand : expr.operands()) {
      failure = failure.or(failure(operand, excused));
    }
    return failure;
  }

  public static boolean isDeterministic(Expr expr) {
    return !contains(
        expr, node -> node instanceof Expr.Call call && !call.function().isDeterministic());
  }

  /** Rough nanoseconds a row. */
  public static double cost(Expr expr) {
    Switch run = Switch.of(expr);
    if (run != null) {
      return run.cost(expr);
    }
    double cost = ownCost(expr);
    for (Expr operand : expr.operands()) {
      cost += cost(operand);
    }
    return cost;
  }

  private static void addColumns(Expr expr, BitSet columns) {
    if (expr instanceof Expr.Column column) {
      columns.set(column.index());
    }
    expr.operands().forEach(operand -> addColumns(operand, columns));
  }

  private static Failure ownFailure(Expr expr) {
    if (expr instanceof Expr.Call call) {
      return call.function().failure(call.signature());
    }
    return expr instanceof Expr.Cast cast
        ? Casts.failure(cast.operand().type(), cast.type())
        : Failure.NONE;
  }

  private static double ownCost(Expr expr) {
    if (expr instanceof Expr.Call call) {
      return call.function().cost(call.signature());
    }
    if (expr instanceof Expr.Cast cast) {
      return Casts.cost(cast.operand().type(), cast.type());
    }
    return expr instanceof Expr.InList ? 2 : 0.5 * expr.operands().size();
  }
}

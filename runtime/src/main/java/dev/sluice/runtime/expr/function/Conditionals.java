package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.ANY;
import static dev.sluice.runtime.expr.function.Param.BOOLEAN;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.kernel.Choice;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import dev.sluice.runtime.vector.Words;
import java.util.List;

/** Functions that choose among values. */
final class Conditionals {
  private Conditionals() {}

  static void define(Functions table) {
    Builtin nullIf = table.builtin("nullif", 2, Failure.NONE, signature -> Choice::nullIfEqual);
    table.define("coalesce ifnull nvl", ANY).variadic().as(Conditionals::coalesce);
    table.define("nullif", ANY, ANY).as(a -> onComparable(nullIf, a.get(0), a.get(1)));
    table
        .define("if", BOOLEAN, ANY, ANY)
        .defaults(new Expr.Constant(null, Type.VARCHAR))
        .as(a -> choose(a.get(0), a.get(1), a.get(2)));
    defineExtreme(table, "greatest", 1);
    defineExtreme(table, "least", -1);
  }

  private static Expr coalesce(List<Expr> operands) {
    List<Expr> unified = Coercion.unify(operands);
    return new Expr.Coalesce(unified, unified.get(0).type());
  }

  private static Expr choose(Expr condition, Expr then, Expr otherwise) {
    List<Expr> values = Coercion.unify(List.of(then, otherwise));
    return new Expr.Case(List.of(condition, values.get(0), values.get(1)), values.get(0).type());
  }

  private static Expr onComparable(Builtin function, Expr value, Expr unwanted) {
    List<Expr> operands = Coercion.compare(Op.EQUAL, value, unwanted).operands();
    return new Expr.Call(function, operands, operands.get(0).type());
  }

  private static void defineExtreme(Functions table, String name, int sign) {
    Builtin function =
        table.builtin(
            name, 4, Failure.NONE, signature -> (in, rows, out) -> extreme(sign, in, rows, out));
    table
        .define(name, ANY)
        .variadic()
        .as(
            arguments -> {
              List<Expr> unified = Coercion.unify(arguments);
              return new Expr.Call(function, unified, unified.get(0).type());
            });
  }

  /** NULLs are ignored, as in PostgreSQL. */
  private static Vector extreme(int sign, Vector[] arguments, int rows, VectorBuffer out) {
    for (int row = 0; row < rows; row++) {
      boolean found = false;
      long best = 0;
      for (Vector argument : arguments) {
        long word = argument.get(row);
        if (!argument.isNull(row) && (!found || sign * Words.compare(out.type(), word, best) > 0)) {
          best = word;
          found = true;
        }
      }
      if (found) {
        out.set(row, best);
      } else {
        out.setNull(row);
      }
    }
    return out.view();
  }
}

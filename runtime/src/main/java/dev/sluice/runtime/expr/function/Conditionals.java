package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.ANY;
import static dev.sluice.runtime.expr.function.Param.BOOLEAN;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.Casts;
import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import dev.sluice.runtime.vector.Words;
import java.util.List;

/** Functions that choose among values, or turn an error into NULL or a count into an error. */
public final class Conditionals {
  private static final Builtin TRY_CAST = new Builtin("try_cast", 60, false, Conditionals::tryCast);

  private static final Builtin SINGLE_ROW =
      new Builtin("single_row", 1, true, signature -> Conditionals::singleRow);

  private Conditionals() {}

  /** A cast that gives NULL for a value that does not convert. */
  public static Expr tryCast(Expr operand, Type type) {
    return Casts.canFail(operand.type(), type)
        ? Exprs.call(TRY_CAST, type, operand)
        : Exprs.cast(operand, type);
  }

  /** The value of a scalar sub-query, given how many rows it had. */
  public static Expr singleRow(Expr value, Expr count) {
    return Exprs.call(SINGLE_ROW, value.type(), value, count);
  }

  static void define(Functions table) {
    table.define("coalesce ifnull nvl", ANY).variadic().as(Conditionals::coalesce);
    table.define("nullif", ANY, ANY).as(a -> nullIf(a.get(0), a.get(1)));
    table
        .define("if", BOOLEAN, ANY, ANY)
        .defaults(new Expr.Constant(null, Type.VARCHAR))
        .as(a -> choose(a.get(0), a.get(1), a.get(2)));
    defineExtreme(table, "greatest", 1);
    defineExtreme(table, "least", -1);
  }

  static Expr coalesce(List<Expr> operands) {
    List<Expr> unified = Coercion.unify(operands);
    return new Expr.Coalesce(unified, unified.get(0).type());
  }

  static Expr choose(Expr condition, Expr then, Expr otherwise) {
    List<Expr> values = Coercion.unify(List.of(then, otherwise));
    return new Expr.Case(List.of(condition, values.get(0), values.get(1)), values.get(0).type());
  }

  private static Expr nullIf(Expr value, Expr unwanted) {
    Expr equal = Coercion.compare(Op.EQUAL, value, unwanted);
    return choose(equal, new Expr.Constant(null, value.type()), value);
  }

  private static void defineExtreme(Functions table, String name, int sign) {
    Builtin function =
        new Builtin(name, 4, false, signature -> (in, rows, out) -> extreme(sign, in, rows, out));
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

  private static Kernel tryCast(Signature signature) {
    EachWord.Body conversion = Casts.conversion(signature.type(0), signature.result());
    return (arguments, rows, out) -> {
      for (int row = 0; row < rows; row++) {
        if (arguments[0].isNull(row) || !convert(conversion, arguments[0].get(row), out, row)) {
          out.setNull(row);
        }
      }
      return out.view();
    };
  }

  private static boolean convert(EachWord.Body conversion, long word, VectorBuffer out, int row) {
    try {
      out.set(row, conversion.apply(word, out.heap()));
      return true;
    } catch (SluiceException e) {
      if (e.code().category() != ErrorCode.Category.USER) {
        throw e;
      }
      return false;
    }
  }

  private static Vector singleRow(Vector[] arguments, int rows, VectorBuffer out) {
    for (int row = 0; row < rows; row++) {
      if (arguments[1].get(row) > 1) {
        throw new SluiceException(
            ErrorCode.CARDINALITY,
            "More than one row returned by a sub-query used as an expression");
      }
    }
    return arguments[0];
  }
}

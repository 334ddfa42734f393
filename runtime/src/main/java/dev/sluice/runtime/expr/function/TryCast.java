package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.cast.Casts;
import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;

/** A cast that gives NULL for a value that does not convert. */
public record TryCast() implements ScalarFunction {
  public static Expr of(Expr operand, Type type) {
    return Casts.failure(operand.type(), type) != Failure.NONE
        ? Exprs.call(new TryCast(), type, operand)
        : Exprs.cast(operand, type);
  }

  @Override
  public String sqlName() {
    return "try_cast";
  }

  @Override
  public Kernel kernel(Signature signature) {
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

  @Override
  public Failure failure(Signature signature) {
    return Failure.NONE;
  }

  @Override
  public double cost(Signature signature) {
    return 5 + Casts.cost(signature.type(0), signature.result());
  }

  private static boolean convert(EachWord.Body conversion, long word, VectorBuffer out, int row) {
    try {
      out.set(row, conversion.apply(word, out.heap()));
      return true;
    } catch (SluiceException e) {
      if (e.code().category() != ErrorCode.Category.USER || e.code() == ErrorCode.CANCELLED) {
        throw e;
      }
      return false;
    }
  }
}

package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;

/** The value of a scalar sub-query, given that and how many rows it had, which must not be two. */
public record SingleRow() implements ScalarFunction {
  @Override
  public String sqlName() {
    return "single_row";
  }

  @Override
  public Kernel kernel(Signature signature) {
    return (arguments, rows, out) -> {
      for (int row = 0; row < rows; row++) {
        if (arguments[1].get(row) > 1) {
          throw new SluiceException(
              ErrorCode.CARDINALITY,
              "More than one row returned by a sub-query used as an expression");
        }
      }
      return arguments[0];
    };
  }

  @Override
  public double cost(Signature signature) {
    return 0.5;
  }
}

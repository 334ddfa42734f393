package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import java.util.function.Function;

/**
 * A function of the table that is computed by a kernel of its own.
 *
 * @param id its place among all of them, by which a plan can name it to another machine
 */
record Builtin(
    int id,
    String sqlName,
    double nanos,
    Function<Signature, Failure> failures,
    Function<Signature, Kernel> kernels)
    implements ScalarFunction {

  @Override
  public Kernel kernel(Signature signature) {
    return kernels.apply(signature);
  }

  @Override
  public Failure failure(Signature signature) {
    return failures.apply(signature);
  }

  @Override
  public double cost(Signature signature) {
    return nanos;
  }
}

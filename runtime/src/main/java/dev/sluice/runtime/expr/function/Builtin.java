package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import java.util.function.Function;

/** A function that is computed by a kernel of its own. */
record Builtin(String sqlName, double nanos, boolean fallible, Function<Signature, Kernel> kernels)
    implements ScalarFunction {

  @Override
  public Kernel kernel(Signature signature) {
    return kernels.apply(signature);
  }

  @Override
  public boolean canFail(Signature signature) {
    return fallible;
  }

  @Override
  public double cost(Signature signature) {
    return nanos;
  }
}

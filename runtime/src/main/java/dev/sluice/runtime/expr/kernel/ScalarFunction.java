package dev.sluice.runtime.expr.kernel;

/** Something that an expression can call. It is shared by all workers; its kernels are not. */
public interface ScalarFunction {
  /** The name that plans and errors show. */
  String sqlName();

  Kernel kernel(Signature signature);

  /** The worst that some arguments could cause. */
  default Failure failure(Signature signature) {
    return Failure.ERROR;
  }

  default boolean canFail(Signature signature) {
    return failure(signature) != Failure.NONE;
  }

  /** Rough nanoseconds a row. */
  double cost(Signature signature);

  /** Whether equal arguments always give equal results. */
  default boolean isDeterministic() {
    return true;
  }
}

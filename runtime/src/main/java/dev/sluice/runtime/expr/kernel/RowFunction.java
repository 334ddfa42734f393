package dev.sluice.runtime.expr.kernel;

import org.jspecify.annotations.Nullable;

/** A function on boxed values, called row by row: for rare functions and those of a host. */
public interface RowFunction extends ScalarFunction {
  /**
   * The result for one row. Values are of the classes that {@link Values} names. Several workers
   * call this at once, and each reuses its array.
   */
  @Nullable Object apply(@Nullable Object[] arguments);

  /** Whether a NULL argument gives NULL, without a call. */
  default boolean isStrict() {
    return true;
  }

  @Override
  default double cost(Signature signature) {
    return 100;
  }

  @Override
  default Kernel kernel(Signature signature) {
    return new RowKernel(signature, isStrict(), this::apply);
  }
}

package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;

/**
 * A BIGINT that tells apart the equal values of a type that {@link Type#hasVariants}: -0.0 from
 * 0.0, and 1 day from 24 hours.
 */
public record Variant() implements ScalarFunction {
  @Override
  public String sqlName() {
    return "variant";
  }

  @Override
  public Kernel kernel(Signature signature) {
    Type type = signature.type(0);
    if (type.isFloating()) {
      return new EachWord((word, heap) -> word == Double.doubleToRawLongBits(-0.0) ? 1 : 0);
    }
    return new EachWord(
        (word, heap) -> {
          Interval value = Interval.of(type, word);
          return ((long) value.months() << 32) + value.days();
        });
  }

  @Override
  public Failure failure(Signature signature) {
    return Failure.NONE;
  }

  @Override
  public double cost(Signature signature) {
    return 2;
  }
}

package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.RowKernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.expr.kernel.StrictKernel;
import dev.sluice.runtime.expr.text.LikePattern;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Vector;
import org.jspecify.annotations.Nullable;

/** LIKE, on a text, a pattern and an escape character. */
record Like() implements ScalarFunction {
  @Override
  public String sqlName() {
    return "like";
  }

  @Override
  public Kernel kernel(Signature signature) {
    LikePattern constant = constantPattern(signature);
    if (constant != null) {
      return new StrictKernel() {
        @Override
        protected void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
          constant.matchAll(arguments[0].values(), out.values(), rows);
        }
      };
    }
    Memo<LikePattern> patterns = new Memo<>(LikePattern::new);
    return new EachRow(
        (in, row, heap) -> {
          try (Reservation room = RowKernel.roomToBox(Text.length(in[1].get(row)), heap)) {
            String pattern = Text.toString(in[1].get(row));
            return patterns.get(pattern, Text.toString(in[2].get(row))).matches(in[0].slot(row))
                ? 1
                : 0;
          }
        });
  }

  @Override
  public Failure failure(Signature signature) {
    return constantPattern(signature) == null ? Failure.ERROR : Failure.NONE;
  }

  @Override
  public double cost(Signature signature) {
    if (signature.constant(1) instanceof String pattern) {
      return pattern.indexOf('%') == pattern.lastIndexOf('%') ? 6 : 15;
    }
    return 100;
  }

  /** Null if the pattern varies, or is faulty, which is an error only once a row meets it. */
  private static @Nullable LikePattern constantPattern(Signature signature) {
    try {
      return signature.constant(1) instanceof String pattern
              && signature.constant(2) instanceof String escape
          ? new LikePattern(pattern, escape)
          : null;
    } catch (SluiceException e) {
      return null;
    }
  }
}

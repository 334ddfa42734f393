package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import org.jspecify.annotations.Nullable;

/** Boxes each row's arguments, calls a function, and stores what it returns. */
public final class RowKernel implements Kernel {
  /** A function on the classes that {@link Values} names. */
  public interface Body {
    @Nullable Object apply(@Nullable Object[] arguments);
  }

  private final Signature signature;
  private final boolean strict;
  private final Body body;
  private final @Nullable Object[] boxed;

  /** If {@code strict}, a NULL argument gives NULL without a call. */
  public RowKernel(Signature signature, boolean strict, Body body) {
    this.signature = signature;
    this.strict = strict;
    this.body = body;
    this.boxed = new Object[signature.arity()];
  }

  @Override
  public Vector apply(Vector[] arguments, int rows, VectorBuffer out) {
    for (int row = 0; row < rows; row++) {
      boolean anyNull = false;
      for (int i = 0; i < boxed.length; i++) {
        Object constant = signature.constant(i);
        boxed[i] = constant != null ? constant : Values.get(arguments[i], row);
        anyNull |= boxed[i] == null;
      }
      Values.set(out, row, strict && anyNull ? null : body.apply(boxed));
    }
    return out.view();
  }
}

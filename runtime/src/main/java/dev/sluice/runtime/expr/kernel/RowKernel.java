package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.TextBuilder;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Boxes each row's arguments, calls a function, and stores what it returns. */
public final class RowKernel implements Kernel {
  /** A function on the classes that {@link Values} names. */
  public interface Body {
    @Nullable Object apply(@Nullable Object[] arguments);
  }

  /** What a body returns in place of a String that may be far longer than the arguments. */
  public interface LongText {
    void writeTo(TextBuilder text);
  }

  private static final int UNCOUNTED_BYTES = 1 << 16;

  /** An argument's bytes and its String, and the same of a result that is as long. */
  private static final int COPIES = 4;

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

  /** Charges the copies that boxing so many bytes makes, if they are worth counting. */
  public static @Nullable Reservation roomToBox(long bytes, Heap heap) {
    return bytes > UNCOUNTED_BYTES ? heap.memory().charged(COPIES * bytes) : null;
  }

  @Override
  public Vector apply(Vector[] arguments, int rows, VectorBuffer out) {
    for (int row = 0; row < rows; row++) {
      CancelPoint.check();
      long bytes = 0;
      for (Vector argument : arguments) {
        bytes += argument.type().isText() ? Text.length(argument.get(row)) : 0;
      }
      try (Reservation room = roomToBox(bytes, out.heap())) {
        Object result = call(arguments, row);
        if (result instanceof LongText text) {
          TextBuilder builder = new TextBuilder(out.heap(), 0);
          text.writeTo(builder);
          out.set(row, builder.build());
        } else {
          Values.set(out, row, result);
        }
      }
    }
    Arrays.fill(boxed, null);
    return out.view();
  }

  private @Nullable Object call(Vector[] arguments, int row) {
    boolean anyNull = false;
    for (int i = 0; i < boxed.length; i++) {
      // FiniteOnly may have put a stand-in in the place of a date, also of a constant one.
      Object constant = arguments[i].type().isMoment() ? null : signature.constant(i);
      boxed[i] = constant != null ? constant : Values.get(arguments[i], row);
      anyNull |= boxed[i] == null;
    }
    return strict && anyNull ? null : body.apply(boxed);
  }
}

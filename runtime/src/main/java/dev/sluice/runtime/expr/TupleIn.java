package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.KeyTable;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whether a row of values is in a list of constant rows, none with a NULL in it. For a row that has
 * NULLs it is NULL if the other values agree with some constant row, and otherwise FALSE.
 */
public record TupleIn(List<List<Expr.Constant>> tuples) implements ScalarFunction {
  private static final int MAX_PARTIAL_TABLES = 64;

  @Override
  public String sqlName() {
    return "IN " + tuples;
  }

  @Override
  public Kernel kernel(Signature signature) {
    return new Kernel() {
      /** By the columns that a row has values in. */
      private final Map<BitSet, KeyTable> partial = new HashMap<>();

      private Batch keys = new Batch(0);
      private @Nullable KeyTable whole;
      private int[] found = {};

      @Override
      public Vector apply(Vector[] arguments, int rows, VectorBuffer out) {
        if (whole == null) {
          keys = new Workspace(out.heap().memory(), rows).rows(signature.types(), tuples);
          whole = new KeyTable(keys);
        }
        found = found.length < rows ? new int[rows] : found;
        Batch input = new Batch(rows, arguments);
        whole.find(input, found);
        boolean mayHaveNulls = Stream.of(arguments).anyMatch(Vector::mayHaveNulls);
        for (int row = 0; row < rows; row++) {
          out.set(row, found[row] >= 0 ? 1 : 0);
          if (mayHaveNulls && found[row] < 0 && isUnknown(input, row)) {
            out.setNull(row);
          }
        }
        return out.view();
      }

      private boolean isUnknown(Batch input, int row) {
        BitSet present = new BitSet();
        for (int c = 0; c < input.width(); c++) {
          present.set(c, !input.column(c).isNull(row));
        }
        if (present.cardinality() == input.width()) {
          return false;
        }
        if (partial.size() > MAX_PARTIAL_TABLES) {
          CancelPoint.check();
          partial.clear();
        }
        int[] columns = present.stream().toArray();
        int[] agreeing = new int[1];
        partial
            .computeIfAbsent(present, key -> new KeyTable(keys.select(columns)))
            .find(input.slice(row, 1).select(columns), agreeing);
        return agreeing[0] >= 0;
      }
    };
  }

  @Override
  public Failure failure(Signature signature) {
    return Failure.NONE;
  }

  @Override
  public double cost(Signature signature) {
    return 5 + 3 * signature.arity();
  }
}

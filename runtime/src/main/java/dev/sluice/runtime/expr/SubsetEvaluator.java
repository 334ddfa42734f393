package dev.sluice.runtime.expr;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates an expression for some rows of a batch, by gathering the columns that it reads. */
final class SubsetEvaluator {
  private final Workspace workspace;
  private final Program program;
  private final int[] used;
  private final @Nullable VectorBuffer[] buffers;
  private final Vector[] gathered;

  SubsetEvaluator(Workspace workspace, Expr expr) {
    BitSet columns = Exprs.columns(expr);
    this.workspace = workspace;
    this.program = new Program(workspace, List.of(expr));
    this.used = columns.stream().toArray();
    this.buffers = new VectorBuffer[used.length];
    this.gathered = new Vector[columns.length()];
  }

  Vector evaluateAll(Batch input) {
    return program.evaluate(input);
  }

  /** Writes the values of the listed rows to the same rows of a column, where none is NULL yet. */
  void evaluateInto(Batch input, int[] rows, int count, VectorBuffer out) {
    Vector values = evaluate(input, rows, count);
    for (int i = 0; i < count; i++) {
      out.set(rows[i], values.get(i));
    }
    if (values.mayHaveNulls()) {
      long nulls = out.nulls();
      for (int i = 0; i < count; i++) {
        Memory.putByte(nulls + rows[i], Memory.getByte(values.nulls() + i));
      }
    }
  }

  /** One value for each listed row, in their order. */
  Vector evaluate(Batch input, int[] rows, int count) {
    for (int i = 0; i < used.length; i++) {
      Vector column = input.column(used[i]);
      VectorBuffer buffer = workspace.fit(buffers[i], column.type(), count);
      buffers[i] = buffer;
      gathered[used[i]] = buffer.gather(column, rows, count);
    }
    return program.evaluate(new Batch(count, gathered));
  }
}

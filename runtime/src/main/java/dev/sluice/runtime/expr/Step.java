package dev.sluice.runtime.expr;

import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One step of a {@link Program}: it makes a column from the input and from earlier steps. */
interface Step {
  Vector run(Batch input, Vector[] registers);

  /** Runs a kernel. */
  final class Apply implements Step {
    private final Workspace workspace;
    private final Kernel kernel;
    private final Type type;
    private final int[] sources;
    private final Vector[] arguments;
    private @Nullable VectorBuffer buffer;

    Apply(Workspace workspace, Kernel kernel, Type type, int[] sources) {
      this.workspace = workspace;
      this.kernel = kernel;
      this.type = type;
      this.sources = sources;
      this.arguments = new Vector[sources.length];
    }

    @Override
    public Vector run(Batch input, Vector[] registers) {
      for (int i = 0; i < sources.length; i++) {
        arguments[i] = registers[sources[i]];
      }
      buffer = workspace.fit(buffer, type, input.rows());
      buffer.reset();
      return kernel.apply(arguments, input.rows(), buffer);
    }
  }

  /** Repeats a value that is computed when a row first needs it. The column serves every batch. */
  final class Fill implements Step {
    private final Workspace workspace;
    private final Type type;
    private final Function<VectorBuffer, Vector> source;
    private @Nullable VectorBuffer buffer;
    private int filled;

    /** The source gives one row, and may write it to the buffer. */
    Fill(Workspace workspace, Type type, Function<VectorBuffer, Vector> source) {
      this.workspace = workspace;
      this.type = type;
      this.source = source;
    }

    @Override
    public Vector run(Batch input, Vector[] registers) {
      if (buffer == null || filled < input.rows()) {
        int rows = Math.max(input.rows(), Math.min(2 * filled, workspace.batchRows()));
        buffer = workspace.fit(buffer, type, rows);
        if (rows > 0) {
          buffer.reset();
          buffer.repeat(source.apply(buffer), rows);
        }
        filled = rows;
      }
      return buffer.view();
    }
  }

  /** Evaluates an expression only where a register is TRUE. The other rows get the word 0. */
  final class Guarded implements Step {
    private final Workspace workspace;
    private final int condition;
    private final Type type;
    private final SubsetEvaluator evaluator;
    private int[] chosen = {};
    private @Nullable VectorBuffer buffer;

    Guarded(Workspace workspace, int condition, Expr expr) {
      this.workspace = workspace;
      this.condition = condition;
      this.type = expr.type();
      this.evaluator = new SubsetEvaluator(workspace, expr);
    }

    @Override
    public Vector run(Batch input, Vector[] registers) {
      int rows = input.rows();
      int count = choose(registers[condition].values(), rows);
      if (count == rows) {
        return evaluator.evaluateAll(input);
      }
      buffer = workspace.fit(buffer, type, rows);
      buffer.reset();
      Memory.zero(buffer.values(), 8L * rows);
      if (count > 0) {
        evaluator.evaluateInto(input, chosen, count, buffer);
      }
      return buffer.view();
    }

    private int choose(long mask, int rows) {
      if (chosen.length < rows) {
        chosen = new int[Math.max(rows, workspace.batchRows())];
      }
      int[] listed = chosen;
      int count = 0;
      for (int row = 0; row < rows; row++) {
        listed[count] = row;
        count += (int) Memory.getWord(mask, row);
      }
      return count;
    }
  }
}

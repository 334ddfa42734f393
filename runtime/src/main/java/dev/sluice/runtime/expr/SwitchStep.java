package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.kernel.KeyTable;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A CASE that starts with a {@link Switch}. Each row looks up its label. A constant result is then
 * fetched from a column of them; any other is computed for just the rows that have reached it.
 */
final class SwitchStep implements Step {
  /** Of thousands of results each has few rows, so their buffers start small. */
  private static final int FEW_ROWS = 16;

  private final Workspace workspace;
  private final int[] keys;
  private final BiConsumer<Batch, int[]> finder;

  // By label, and last for the rows that have none.
  private final Vector constants;
  private final @Nullable Result[] results;

  private final List<Result> reached = new ArrayList<>();
  private int[] labelOf = {};
  private int[] nextRow = {};
  private int[] chosen = {};
  private @Nullable VectorBuffer buffer;

  /** A result that is computed, with the list of the rows of this batch that want it. */
  private static final class Result {
    final Expr expr;
    @Nullable SubsetEvaluator evaluator;
    int firstRow = -1;

    Result(Expr expr) {
      this.expr = expr;
    }
  }

  /** {@code keys} are the registers of the run's keys. */
  SwitchStep(Workspace workspace, Expr choice, Switch run, int[] keys) {
    this.workspace = workspace;
    this.keys = keys;
    this.finder =
        run.isExact() ? exactTable(workspace, run)::find : new RangeSwitch(workspace, run)::find;
    results = new Result[run.labels().size() + 1];
    VectorBuffer column = new VectorBuffer(workspace.memory(), choice.type(), results.length);
    Map<Expr, Result> alike = new HashMap<>();
    for (int label = 0; label < results.length; label++) {
      CancelPoint.checkAt(label);
      Expr value =
          label + 1 < results.length
              ? choice.operands().get(2 * run.labels().get(label).branch() + 1)
              : Switch.from(choice, run.end());
      if (value instanceof Expr.Constant constant) {
        Values.set(column, label, constant.value());
      } else {
        column.set(label, 0);
        results[label] = alike.computeIfAbsent(value, Result::new);
      }
    }
    constants = column.view();
  }

  @Override
  public Vector run(Batch input, Vector[] registers) {
    int rows = input.rows();
    if (labelOf.length < rows) {
      labelOf = new int[rows];
      nextRow = new int[rows];
      chosen = new int[rows];
    }
    finder.accept(
        new Batch(rows, Arrays.stream(keys).mapToObj(key -> registers[key]).toArray(Vector[]::new)),
        labelOf);
    for (int row = rows - 1; row >= 0; row--) {
      labelOf[row] = labelOf[row] < 0 ? results.length - 1 : labelOf[row];
      Result result = results[labelOf[row]];
      if (result != null) {
        if (result.firstRow < 0) {
          reached.add(result);
        }
        nextRow[row] = result.firstRow;
        result.firstRow = row;
      }
    }
    VectorBuffer out = workspace.fit(buffer, constants.type(), rows);
    buffer = out;
    out.gather(constants, labelOf, rows);
    reached.forEach(result -> compute(result, input, out));
    reached.clear();
    return out.view();
  }

  private void compute(Result result, Batch input, VectorBuffer out) {
    int count = 0;
    for (; result.firstRow >= 0; result.firstRow = nextRow[result.firstRow]) {
      chosen[count++] = result.firstRow;
    }
    if (result.evaluator == null) {
      Workspace small =
          new Workspace(workspace.memory(), Math.min(FEW_ROWS, workspace.batchRows()));
      result.evaluator = new SubsetEvaluator(small, Specializer.specialize(result.expr));
    }
    result.evaluator.evaluateInto(input, chosen, count, out);
  }

  private static KeyTable exactTable(Workspace workspace, Switch run) {
    List<List<Expr.Constant>> tuples =
        run.labels().stream()
            .map(label -> label.tests().stream().map(ConstantTest::constant).toList())
            .toList();
    return new KeyTable(workspace.rows(run.keys().stream().map(Expr::type).toList(), tuples));
  }
}

package dev.sluice.runtime.window;

import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.ScratchBatch;
import dev.sluice.runtime.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates the functions for one page after another, for one worker. */
final class WindowTask implements SourceTask {
  /** What there is to evaluate, and for which rows. */
  record Job(
      SortedRows rows,
      PageOutline outline,
      List<WindowFunction> functions,
      Windowing.Shape shape) {}

  private final Job job;
  private final int[] firstPages;
  private final int batchRows;
  private final RowCursor cursor;
  private final List<WindowFunction.Evaluator> evaluators;
  private final ScratchBatch heads;
  private final ScratchBatch results;

  /** The rows of the page that are not evaluated yet. */
  private @Nullable Positions pending;

  private Batch evaluated = new Batch(0);
  private int emitted;
  private int nextPage;
  private int endPage;

  WindowTask(Job job, int[] firstPages, PlanNode.Window node, OperatorContext context) {
    this.job = job;
    this.firstPages = firstPages;
    batchRows = context.batchRows();
    cursor = new RowCursor(job.rows);
    evaluators = job.functions.stream().map(WindowFunction::newEvaluator).toList();
    heads = new ScratchBatch(context.memory(), node.input().types());
    results =
        new ScratchBatch(context.memory(), node.calls().stream().map(WindowCall::type).toList());
  }

  @Override
  public boolean isBusy() {
    return nextPage < endPage || pending != null || emitted < evaluated.rows();
  }

  @Override
  public @Nullable Batch step(Triggers triggers) {
    if (emitted == evaluated.rows()) {
      Positions at = pending == null ? locate(takePage(triggers)) : pending;
      if (at.count() == 0) {
        return null;
      }
      int count = at.count();
      for (WindowFunction.Evaluator evaluator : evaluators) {
        count = Math.min(count, evaluator.affordableRows(at));
      }
      pending = count < at.count() ? at.slice(count, at.count()) : null;
      evaluated = evaluate(at.slice(0, count));
      emitted = 0;
    }
    Batch batch = evaluated.slice(emitted, Math.min(batchRows, evaluated.rows() - emitted));
    emitted += batch.rows();
    return batch;
  }

  private int takePage(Triggers triggers) {
    if (nextPage == endPage) {
      int trigger = triggers.next();
      nextPage = firstPages[trigger];
      endPage = firstPages[trigger + 1];
    }
    return nextPage++;
  }

  private Positions locate(int page) {
    cursor.seek(job.rows.start(page));
    Positions at = job.outline.locate(page, cursor.batch());
    return job.shape.rowPerPartition() ? at.partitionHeads(heads) : at;
  }

  private Batch evaluate(Positions at) {
    List<Integer> kept = job.shape.columns();
    BatchBuffer out = results.take(at.count());
    Vector[] columns = new Vector[kept.size() + evaluators.size()];
    for (int c = 0; c < kept.size(); c++) {
      columns[c] = at.rows().column(kept.get(c));
    }
    for (int call = 0; call < evaluators.size(); call++) {
      evaluators.get(call).evaluate(at, out.column(call));
      columns[kept.size() + call] = out.column(call).view();
    }
    return new Batch(at.count(), columns);
  }
}

package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.vector.Batch;

/** The output of an aggregation whose groups are all in one table, once each. */
record TableOutput(GroupTable table, GroupLayout layout, OperatorContext context)
    implements Source {
  @Override
  public int triggerCount() {
    return (table.size() + context.batchRows() - 1) / context.batchRows();
  }

  @Override
  public SourceTask newTask(int worker) {
    ResultWriter writer = new ResultWriter(context.memory(), layout);
    return new SourceTask() {
      @Override
      public Batch step(Triggers triggers) {
        int from = triggers.next() * context.batchRows();
        return writer.write(table, from, Math.min(context.batchRows(), table.size() - from));
      }

      @Override
      public boolean isBusy() {
        return false;
      }
    };
  }
}

package dev.sluice.runtime.stream;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.ExprCompiler;
import dev.sluice.runtime.operator.BatchSource;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a VALUES list. */
public final class ConstantSource extends BatchSource {
  private final PlanNode.Constants node;
  private final OperatorContext context;

  public ConstantSource(PlanNode.Constants node, OperatorContext context) {
    super(
        (node.rows().size() + context.batchRows() - 1) / context.batchRows(), context.batchRows());
    this.node = node;
    this.context = context;
  }

  @Override
  protected Reader newReader() {
    int capacity = Math.min(context.batchRows(), node.rows().size());
    BatchBuffer buffer = new BatchBuffer(context.memory(), node.types(), capacity);
    return trigger -> {
      buffer.reset();
      int first = trigger * context.batchRows();
      buffer.setRows(Math.min(capacity, node.rows().size() - first));
      for (int row = 0; row < buffer.rows(); row++) {
        List<Expr> exprs = node.rows().get(first + row);
        for (int c = 0; c < exprs.size(); c++) {
          Values.set(buffer.column(c), row, valueOf(exprs.get(c)));
        }
      }
      return buffer.view();
    };
  }

  private @Nullable Object valueOf(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      return constant.value();
    }
    return ExprCompiler.valueOf(context.compiler().bind(expr), context.parameters());
  }
}

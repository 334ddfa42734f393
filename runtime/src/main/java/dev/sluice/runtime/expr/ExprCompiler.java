package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns expressions into chains of kernels for one worker. No code is generated, and no memory is
 * taken until the first batch; it all goes back when the reservation closes.
 *
 * <p>What is compiled reads only the columns that it names, so a batch's others may hold anything.
 */
public final class ExprCompiler {
  private final Workspace workspace;
  private final List<@Nullable Object> parameters;
  private final Instant now;

  /** For expressions that no other worker has to agree with about the time. */
  public ExprCompiler(Reservation memory, int batchRows, List<@Nullable Object> parameters) {
    this(memory, batchRows, parameters, Instant.now());
  }

  /**
   * @param parameters the statement's, as the classes that {@link Values} names for their types
   * @param now when the statement began
   */
  public ExprCompiler(
      Reservation memory, int batchRows, List<@Nullable Object> parameters, Instant now) {
    this.workspace = new Workspace(memory, batchRows);
    this.parameters = parameters;
    this.now = now;
  }

  /** The value of an expression that reads no column. */
  public static @Nullable Object valueOf(Expr expr, List<@Nullable Object> parameters) {
    try (MemoryPool pool = new MemoryPool(64L << 20);
        Reservation memory = pool.reserve("constant")) {
      Evaluator evaluator = new ExprCompiler(memory, 1, parameters).evaluator(expr);
      return Values.get(evaluator.evaluate(new Batch(1)), 0);
    }
  }

  /** The expression with constants in place of parameters and of what follows from them. */
  public Expr bind(Expr expr) {
    return Exprs.rewrite(
        expr,
        node -> {
          if (node instanceof Expr.Parameter parameter) {
            return new Expr.Constant(parameters.get(parameter.index()), node.type());
          }
          return node instanceof Expr.Now ? new Expr.Constant(now, node.type()) : node;
        });
  }

  public Evaluator evaluator(Expr expr) {
    Projector projector = projector(List.of(expr));
    return input -> projector.project(input).column(0);
  }

  public Selector selector(Expr condition) {
    throw SluiceException.unsupported("conditions");
  }

  /** What several expressions share is computed once, and plain columns are not copied. */
  public Projector projector(List<Expr> exprs) {
    List<Expr> bound = exprs.stream().map(this::bind).toList();
    return input -> {
      Vector[] columns = new Vector[bound.size()];
      for (int i = 0; i < columns.length; i++) {
        if (!(bound.get(i) instanceof Expr.Column column)) {
          throw SluiceException.unsupported(bound.get(i) + " in " + workspace);
        }
        columns[i] = input.column(column.index());
      }
      return new Batch(input.rows(), columns);
    };
  }
}

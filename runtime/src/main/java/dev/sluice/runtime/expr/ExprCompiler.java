package dev.sluice.runtime.expr;

import dev.sluice.runtime.memory.Reservation;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns expressions into chains of kernels for one worker. No code is generated, so compiling takes
 * microseconds and the kernels stay warm from query to query. Buffers last until the reservation
 * closes.
 *
 * <p>What is compiled reads only the columns that it names, so a batch's others may hold anything.
 */
public final class ExprCompiler {
  private final Workspace workspace;
  private final List<@Nullable Object> parameters;
  private final Instant now;

  /**
   * Prepares to compile the expressions of one execution of a statement.
   *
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
    return Constants.evaluate(bind(expr, parameters, Instant.now()));
  }

  /**
   * The expression with constants in place of parameters, in the form that {@link Simplifier}
   * gives.
   */
  public Expr bind(Expr expr) {
    return bind(expr, parameters, now);
  }

  public Evaluator evaluator(Expr expr) {
    return new Program(workspace, List.of(prepare(expr)))::evaluate;
  }

  public Selector selector(Expr condition) {
    return Selectors.of(workspace, prepare(condition));
  }

  /** What several expressions share is computed once, and plain columns are not copied. */
  public Projector projector(List<Expr> exprs) {
    return new Program(workspace, exprs.stream().map(this::prepare).toList());
  }

  private Expr prepare(Expr expr) {
    return Specializer.specialize(bind(expr));
  }

  private static Expr bind(Expr expr, List<@Nullable Object> parameters, Instant now) {
    UnaryOperator<Expr> rule =
        node -> {
          if (node instanceof Expr.Parameter parameter) {
            return new Expr.Constant(parameters.get(parameter.index()), node.type());
          }
          return node instanceof Expr.Now ? new Expr.Constant(now, node.type()) : node;
        };
    return Simplifier.simplify(Exprs.rewrite(expr, rule));
  }
}

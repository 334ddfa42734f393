package dev.sluice.rules.function;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexExecutor;
import org.apache.calcite.rex.RexNode;

/**
 * Reduces constant expressions on the runtime's own kernels, so that a value is the same whether it
 * is computed while planning or while running, and no code has to be generated.
 */
public final class ConstantFolder implements RexExecutor {
  public static final ConstantFolder INSTANCE = new ConstantFolder();

  private ConstantFolder() {}

  /**
   * The literal that a node comes to. The node stays as it is if it depends on a row, a parameter
   * or the time; if it fails, since no row may reach it; or if no literal can hold its value.
   */
  public static RexNode fold(RexBuilder builder, RexNode node) {
    try {
      if (node instanceof RexCall && RexLowering.lower(node) instanceof Expr.Constant constant) {
        return Objects.requireNonNullElse(
            Literals.raise(builder, constant.value(), node.getType()), node);
      }
      return node;
    } catch (SluiceException e) {
      return node;
    }
  }

  @Override
  public void reduce(RexBuilder builder, List<RexNode> constants, List<RexNode> reduced) {
    constants.forEach(constant -> reduced.add(fold(builder, constant)));
  }
}

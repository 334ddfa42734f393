package dev.sluice.rules.physical;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;

/** Computes an expression for each column of its output. */
final class SluiceProject extends SluiceRel {
  private final List<Expr> expressions;

  SluiceProject(Shape shape, List<Expr> expressions) {
    super(shape);
    this.expressions = expressions;
  }

  List<Expr> expressions() {
    return expressions;
  }

  @Override
  SluiceRel with(Shape other) {
    return new SluiceProject(other, expressions);
  }

  @Override
  String label(Labels labels) {
    List<String> items = new ArrayList<>();
    for (int i = 0; i < expressions.size(); i++) {
      String value = labels.expression(expressions.get(i));
      String name = labels.column(shape().output().get(i));
      items.add(value.equals(name) ? name : value + " AS " + name);
    }
    return "Project" + Labels.clause(" ", Labels.list(items));
  }

  @Override
  PlanNode lower(Lowering lowering) {
    return new PlanNode.Project(
        shape().number(), lowering.lower(input(0)), Lowering.over(input(0), expressions));
  }
}

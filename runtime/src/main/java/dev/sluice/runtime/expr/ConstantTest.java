package dev.sluice.runtime.expr;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A comparison of a deterministic expression with NULL, or with a constant of its own type. */
record ConstantTest(Expr operand, Op op, Expr.Constant constant) {
  /** Null unless every one of the simplified conditions is such a comparison. */
  static @Nullable List<ConstantTest> allOf(List<Expr> conditions) {
    List<ConstantTest> tests = new ArrayList<>();
    for (Expr condition : conditions) {
      if (!(condition instanceof Expr.Call call
          && call.function() instanceof Op op
          && op.isComparison()
          && call.operands().get(1) instanceof Expr.Constant constant
          && (constant.value() == null || constant.type().equals(call.operands().get(0).type()))
          && Exprs.isDeterministic(call))) {
        return null;
      }
      tests.add(new ConstantTest(call.operands().get(0), op, constant));
    }
    return tests;
  }

  boolean isUnknown() {
    return constant.value() == null;
  }
}

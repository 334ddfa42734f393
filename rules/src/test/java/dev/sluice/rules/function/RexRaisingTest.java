package dev.sluice.rules.function;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.junit.jupiter.api.Test;

class RexRaisingTest {
  private static final Expr NUMBER = new Expr.Column(0, Type.INTEGER);
  private static final Expr REAL = new Expr.Column(1, Type.DOUBLE);

  private final RexBuilder rex = new RexBuilder(new JavaTypeFactoryImpl());
  private final RexRaising raising =
      new RexRaising(rex, List.of(column(0, Type.INTEGER), column(1, Type.DOUBLE)));

  @Test
  void standardOperatorsLowerToWhatTheyWereRaisedFrom() {
    Expr parameter = new Expr.Parameter(0, Type.INTEGER);
    Expr test = Exprs.test(Op.IS_NULL, REAL);
    List<Expr> exprs = new ArrayList<>();
    for (Op op : Op.values()) {
      exprs.add(
          switch (op) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, MOD ->
                Exprs.call(op, Type.INTEGER, NUMBER, parameter);
            case NOT, IS_TRUE -> Exprs.test(op, Exprs.test(Op.LESS, NUMBER, parameter));
            case IS_NULL, IS_NOT_NULL -> Exprs.test(op, NUMBER);
            default -> Exprs.test(op, NUMBER, parameter);
          });
    }
    exprs.add(new Expr.Case(List.of(test, NUMBER, parameter), Type.INTEGER));
    exprs.add(new Expr.Coalesce(List.of(NUMBER, parameter), Type.INTEGER));
    exprs.add(Exprs.or(List.of(test, Exprs.test(Op.IS_NULL, NUMBER))));
    exprs.add(Exprs.cast(NUMBER, Type.BIGINT));
    exprs.add(
        new Expr.InList(
            NUMBER, Stream.of(1, 5, 9).map(n -> new Expr.Constant(n, Type.INTEGER)).toList()));
    exprs.add(new Expr.Constant(Double.NaN, Type.DOUBLE));
    for (Expr expr : exprs) {
      assertThat(RexLowering.lower(raising.raise(expr))).isEqualTo(Simplifier.simplify(expr));
    }
  }

  @Test
  void anotherFunctionKeepsItsNameAndWhetherItIsDeterministic() {
    RexNode node = raising.raise(Functions.call("random"));
    assertThat(node).hasToString("RANDOM()");
    assertThat(RexUtil.isDeterministic(node)).isFalse();
  }

  @Test
  void aSharedOperandIsRaisedOnce() {
    Expr sum = Exprs.call(Op.ADD, Type.INTEGER, NUMBER, NUMBER);
    RexCall product = (RexCall) raising.raise(Exprs.call(Op.MULTIPLY, Type.INTEGER, sum, sum));
    assertThat(product.getOperands().get(0)).isSameAs(product.getOperands().get(1));
  }

  private RexNode column(int index, Type type) {
    return new RexInputRef(index, SluiceTypes.toCalcite(type, rex.getTypeFactory()));
  }
}

package dev.sluice.rules.physical;

import dev.sluice.rules.algebra.Calls;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Probes its second input, which is a build, with the rows of its first. */
final class SluiceJoin extends SluiceRel {
  private final HashJoin join;

  SluiceJoin(Shape shape, HashJoin join) {
    super(shape);
    this.join = join;
  }

  @Override
  SluiceRel with(Shape other) {
    return new SluiceJoin(other, join);
  }

  @Override
  String label(Labels labels) {
    List<String> keys = new ArrayList<>();
    for (JoinKey key : join.keys()) {
      String operator =
          switch (key.nulls()) {
            case DISTINCT -> " = ";
            case EQUAL -> " IS NOT DISTINCT FROM ";
            case UNKNOWN -> " IN ";
          };
      keys.add(labels.column(key.probeColumn()) + operator + labels.column(key.buildColumn()));
    }
    return (keys.isEmpty() ? "LoopJoin " : "HashJoin ")
        + Labels.word(join.kind())
        + (join.mark() < 0 ? "" : " " + labels.column(join.mark()))
        + Labels.clause(" on ", String.join(" AND ", keys))
        + Labels.clause(" where ", labels.conditions(join.conditions()));
  }

  @Override
  PlanNode lower(Lowering lowering) {
    List<Integer> all = new ArrayList<>(input(0).shape().output());
    all.addAll(input(1).shape().output());
    all.add(join.mark());
    IntUnaryOperator positions = Lowering.positionsIn(all);
    IntUnaryOperator inProbe = input(0).positions();
    IntUnaryOperator inBuild = input(1).positions();
    return new PlanNode.Join(
        shape().number(),
        join.kind(),
        lowering.lower(input(0)),
        (PlanNode.Build) lowering.lower(input(1)),
        join.keys().stream()
            .map(
                key ->
                    new JoinKey(
                        inProbe.applyAsInt(key.probeColumn()),
                        inBuild.applyAsInt(key.buildColumn()),
                        key.nulls()))
            .toList(),
        join.conditions().isEmpty() ? null : Exprs.remap(Exprs.and(join.conditions()), positions),
        Calls.remapColumns(shape().output(), positions));
  }
}

package dev.sluice.rules.segment;

import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.tools.RelBuilderFactory;
import org.jspecify.annotations.Nullable;

/** The configuration of a rule that matches one node. */
record RuleConfig(
    Function<RuleConfig, RelOptRule> constructor,
    @Nullable String description,
    RelRule.OperandTransform operandSupplier,
    RelBuilderFactory relBuilderFactory)
    implements RelRule.Config {

  /** Matches the nodes of a class that pass a test. */
  static <R extends RelNode> RuleConfig matching(
      Class<R> nodeClass, Predicate<R> test, Function<RuleConfig, RelOptRule> constructor) {
    return new RuleConfig(
        constructor,
        null,
        builder -> builder.operand(nodeClass).predicate(test).anyInputs(),
        RelFactories.LOGICAL_BUILDER);
  }

  @Override
  public RelOptRule toRule() {
    return constructor.apply(this);
  }

  @Override
  public RuleConfig withRelBuilderFactory(RelBuilderFactory factory) {
    return new RuleConfig(constructor, description, operandSupplier, factory);
  }

  @Override
  public RuleConfig withDescription(@Nullable String other) {
    return new RuleConfig(constructor, other, operandSupplier, relBuilderFactory);
  }

  @Override
  public RuleConfig withOperandSupplier(RelRule.OperandTransform operands) {
    return new RuleConfig(constructor, description, operands, relBuilderFactory);
  }
}

package dev.sluice.rules.logical;

import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBiVisitor;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexVisitor;
import org.jspecify.annotations.Nullable;

/**
 * A large expression that stands in several places of one operator, as an alias does. Such
 * expressions nest, so the tree that they spell out may be exponentially larger than the graph.
 * Calcite knows only trees; this node lets each of its visitors in once, and is a leaf to its other
 * walks.
 */
public final class CommonExpression extends RexNode {
  /** Up to this many nodes, an expression is simply repeated. */
  private static final int SMALL = 100;

  private final RexNode value;
  private final boolean deterministic;
  private @Nullable RexVisitor<?> lastVisitor;
  private @Nullable Object lastResult;
  private @Nullable CommonExpression knownEqual;

  private CommonExpression(RexNode value) {
    this.value = value;
    this.deterministic = isDeterministic(value);
    this.digest = "COMMON";
  }

  /** What to put wherever the value is needed. */
  public static RexNode of(RexNode value) {
    return value.nodeCount() > SMALL ? new CommonExpression(value) : value;
  }

  /** Unlike Calcite's test, this does not enter the common expressions within. */
  public static boolean isDeterministic(RexNode value) {
    if (value instanceof RexCall call) {
      return call.getOperator().isDeterministic()
          && call.getOperands().stream().allMatch(CommonExpression::isDeterministic);
    }
    return !(value instanceof CommonExpression common) || common.deterministic;
  }

  public RexNode value() {
    return value;
  }

  @Override
  public RelDataType getType() {
    return value.getType();
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // The result is one that this visitor gave.
  public <R> R accept(RexVisitor<R> visitor) {
    if (visitor != lastVisitor) {
      Object result = value.accept(visitor);
      if (visitor instanceof RexShuttle && result instanceof RexNode rewritten) {
        result = rewritten == value ? this : of(rewritten);
      }
      lastResult = result;
      lastVisitor = visitor;
    }
    return (R) lastResult;
  }

  @Override
  public <R, P> R accept(RexBiVisitor<R, P> visitor, P argument) {
    return value.accept(visitor, argument);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (other instanceof CommonExpression that
        && (that == this || that == knownEqual || value.equals(that.value))) {
      knownEqual = that;
      return true;
    }
    return false;
  }

  /** A call remembers its hash. */
  @Override
  public int hashCode() {
    return value.hashCode();
  }
}

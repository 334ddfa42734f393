package dev.sluice.adapter.sql;

import dev.sluice.rules.logical.CommonExpression;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;

/**
 * Binds once what stands in several places of one operator: an alias, or the operand of BETWEEN, IN
 * or a simple CASE. If it is large, its uses share a {@link CommonExpression}.
 */
final class RepeatedExpressions {
  private final Map<SqlNode, RexNode> bound = new IdentityHashMap<>();
  private final Map<RexNode, RexNode> shared = new IdentityHashMap<>();

  RexNode bind(SqlNode node, Function<SqlNode, RexNode> binding) {
    RexNode value = bound.get(node);
    if (value != null) {
      return share(value);
    }
    value = binding.apply(node);
    // Names are remembered too, as an alias may be just another alias.
    if (!(node instanceof SqlLiteral)) {
      bound.put(node, value);
    }
    return value;
  }

  /** What to put in each place that needs the value. */
  RexNode share(RexNode value) {
    return shared.computeIfAbsent(value, CommonExpression::of);
  }

  /** The value as its other uses have it, if there are any. */
  RexNode asUsedElsewhere(RexNode value) {
    return shared.getOrDefault(value, value);
  }
}

package dev.sluice.rules.rewrite;

import dev.sluice.runtime.error.CancelPoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.util.ImmutableBitSet;

/** Sets and lists of columns, and the columns in expressions. */
final class Columns {
  private Columns() {}

  static ImmutableBitSet usedBy(Collection<? extends RexNode> expressions) {
    ImmutableBitSet.Builder used = ImmutableBitSet.builder();
    for (RexNode expression : expressions) {
      forEach(expression, column -> used.set(column.getIndex()));
    }
    return used.build();
  }

  static void forEach(RexNode expression, Consumer<RexInputRef> action) {
    CancelPoint.check();
    if (expression instanceof RexInputRef column) {
      action.accept(column);
    } else if (expression instanceof RexCall call) {
      for (RexNode operand : call.getOperands()) {
        forEach(operand, action);
      }
    }
  }

  /** The expression with the map's values in place of its keys. */
  static RexNode replace(RexNode expression, Map<RexInputRef, ? extends RexNode> replacements) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            CancelPoint.check();
            RexNode replacement = replacements.get(column);
            return replacement == null ? column : replacement;
          }
        });
  }

  /** Pairs the elements of two lists by position. */
  static <T> Map<RexInputRef, T> zip(List<RexInputRef> keys, List<? extends T> values) {
    Map<RexInputRef, T> pairs = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      pairs.put(keys.get(i), values.get(i));
    }
    return pairs;
  }

  static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  /** The elements of both lists, once each. */
  static <T> List<T> union(List<? extends T> first, List<? extends T> second) {
    return List.copyOf(new LinkedHashSet<T>(concat(first, second)));
  }
}

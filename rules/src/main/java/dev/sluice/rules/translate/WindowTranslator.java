package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.rules.aggregate.AggregateCalls;
import dev.sluice.rules.aggregate.WindowCalls;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.function.Coercion;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/** Translates the window calls of one node. Those with one partition and order get one operator. */
final class WindowTranslator {
  private record Over(ImmutableBitSet partition, List<SortKey> order) {}

  private final RelationBuilder builder;
  private final SubQueryJoins plan;
  private final Function<RexNode, Expr> expressions;
  private final Map<Over, Map<Integer, WindowCall>> waiting = new LinkedHashMap<>();
  private final Set<Integer> waitingColumns = new HashSet<>();
  private final Map<Expr, Integer> operands = new HashMap<>();

  WindowTranslator(
      RelationBuilder builder, SubQueryJoins plan, Function<RexNode, Expr> expressions) {
    this.builder = builder;
    this.plan = plan;
    this.expressions = expressions;
  }

  /** The column that will hold the call's value once it is {@link #finish}ed. */
  int add(RexOver call) {
    Type type = SluiceTypes.toRuntime(call.getType());
    List<Integer> arguments = new ArrayList<>();
    for (RexNode operand : call.getOperands()) {
      Expr value = expressions.apply(operand);
      boolean isDefault =
          arguments.size() == 2 && (call.isA(SqlKind.LAG) || call.isA(SqlKind.LEAD));
      arguments.add(columnOf(isDefault ? Simplifier.simplify(Coercion.cast(value, type)) : value));
    }
    RexWindow window = call.getWindow();
    List<Integer> partition =
        transform(window.partitionKeys, key -> columnOf(expressions.apply(key)));
    List<RelFieldCollation> order = new ArrayList<>();
    for (RexFieldCollation key : window.orderKeys) {
      int column = columnOf(expressions.apply(key.left));
      order.add(new RelFieldCollation(column, key.getDirection(), key.getNullDirection()));
    }
    Over over = new Over(ImmutableBitSet.of(partition), transform(order, AggregateCalls::sortKey));
    WindowCall lowered = WindowCalls.lower(call, arguments, type, this::offset);
    int result = builder.columns().add(type);
    waiting.computeIfAbsent(over, same -> new LinkedHashMap<>()).put(result, lowered);
    waitingColumns.add(result);
    return result;
  }

  /** Stacks the operators for the calls so far. */
  void finish() {
    waiting.forEach(
        (over, calls) ->
            plan.replaceTop(
                new Relation.Window(plan.top(), over.partition(), over.order(), calls)));
    waiting.clear();
    waitingColumns.clear();
  }

  private Expr offset(RexNode written) {
    Expr offset = expressions.apply(written);
    if (!Columns.of(offset).isEmpty()) {
      throw SluiceException.unsupported("a window frame whose offset is not constant");
    }
    return offset;
  }

  private int columnOf(Expr value) {
    if (Columns.of(value).toList().stream().anyMatch(waitingColumns::contains)) {
      // A GROUPS frame is ordered by a rank, which must be there first.
      finish();
    }
    Integer column = Exprs.isDeterministic(value) ? operands.get(value) : null;
    if (column == null) {
      Output computed = builder.compute(plan.top(), List.of(value));
      plan.replaceTop(computed.relation());
      column = computed.columns().get(0);
      operands.put(value, column);
    }
    return column;
  }
}

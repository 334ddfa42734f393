package dev.sluice.rules.aggregate;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Enums;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.function.RexRaising;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.plan.WindowFrame;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlBasicAggFunction;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Shows the runtime's aggregate and window calls in Calcite's terms: the inverse of {@link
 * AggregateCalls} and {@link WindowCalls}. Each function has the runtime's name and type.
 */
public final class CallRaising {
  private final RelNode input;

  /** For calls over the columns of a node. */
  public CallRaising(RelNode input) {
    this.input = input;
  }

  public static RelCollation collation(List<SortKey> keys) {
    return RelCollations.of(keys.stream().map(CallRaising::field).toList());
  }

  /**
   * Calcite's FILTER must be a column that cannot be NULL, and the runtime's need not. So it is the
   * last argument of a function such as SUM_IF.
   */
  public org.apache.calcite.rel.core.AggregateCall aggregate(AggregateCall call) {
    List<Integer> arguments = new ArrayList<>(call.arguments());
    String name = call.kind().name();
    if (call.filter() >= 0) {
      arguments.add(call.filter());
      name += "_IF";
    }
    RelDataType type = type(call.type());
    return org.apache.calcite.rel.core.AggregateCall.create(
        function(name, type),
        false,
        false,
        false,
        List.of(),
        arguments,
        -1,
        null,
        collation(call.order()),
        type,
        null);
  }

  /** A group for each run of calls that have the same frame. */
  public List<Window.Group> windows(
      List<Integer> partition, List<SortKey> order, List<WindowCall> calls) {
    List<Window.Group> groups = new ArrayList<>();
    List<Window.RexWinAggCall> run = new ArrayList<>();
    for (int i = 0; i < calls.size(); i++) {
      run.add(window(calls.get(i), i));
      WindowFrame frame = calls.get(i).frame();
      if (i + 1 == calls.size() || !calls.get(i + 1).frame().equals(frame)) {
        groups.add(
            new Window.Group(
                ImmutableBitSet.of(partition),
                frame.unit() == WindowFrame.Unit.ROWS,
                bound(frame.start(), RexWindowBounds.UNBOUNDED_PRECEDING),
                bound(frame.end(), RexWindowBounds.UNBOUNDED_FOLLOWING),
                exclusion(frame.exclusion()),
                collation(order),
                run));
        run = new ArrayList<>();
      }
    }
    return groups;
  }

  private Window.RexWinAggCall window(WindowCall call, int ordinal) {
    AggregateCall aggregate = call.aggregate();
    String name = aggregate == null ? call.kind().name() : aggregate.kind().name();
    RelDataType type = type(call.type());
    List<RexNode> operands =
        call.arguments().stream()
            .<RexNode>map(at -> RexInputRef.of(at, input.getRowType()))
            .toList();
    return new Window.RexWinAggCall(
        function(name, type), type, operands, ordinal, false, call.ignoreNulls());
  }

  private RexWindowBound bound(WindowFrame.Bound bound, RexWindowBound unbounded) {
    return switch (bound.side()) {
      case UNBOUNDED -> unbounded;
      case CURRENT_ROW -> RexWindowBounds.CURRENT_ROW;
      case PRECEDING -> RexWindowBounds.preceding(offset(bound));
      case FOLLOWING -> RexWindowBounds.following(offset(bound));
    };
  }

  private RexNode offset(WindowFrame.Bound bound) {
    return RexRaising.over(input).raise(requireNonNull(bound.offset()));
  }

  private RelDataType type(Type type) {
    return SluiceTypes.toCalcite(type, input.getCluster().getTypeFactory());
  }

  private static SqlAggFunction function(String name, RelDataType type) {
    // Calcite's percentiles have the value in WITHIN GROUP only; the runtime's as an argument too.
    SqlKind kind =
        name.startsWith("PERCENTILE")
            ? SqlKind.OTHER_FUNCTION
            : Enums.getIfPresent(SqlKind.class, name).or(SqlKind.OTHER_FUNCTION);
    return SqlBasicAggFunction.create(
        name, kind, ReturnTypes.explicit(type), OperandTypes.VARIADIC);
  }

  private static RelFieldCollation field(SortKey key) {
    return new RelFieldCollation(
        key.column(),
        key.descending()
            ? RelFieldCollation.Direction.DESCENDING
            : RelFieldCollation.Direction.ASCENDING,
        key.nullsFirst()
            ? RelFieldCollation.NullDirection.FIRST
            : RelFieldCollation.NullDirection.LAST);
  }

  private static RexWindowExclusion exclusion(WindowFrame.Exclusion exclusion) {
    return switch (exclusion) {
      case NO_OTHERS -> RexWindowExclusion.EXCLUDE_NO_OTHER;
      case CURRENT_ROW -> RexWindowExclusion.EXCLUDE_CURRENT_ROW;
      case GROUP -> RexWindowExclusion.EXCLUDE_GROUP;
      case TIES -> RexWindowExclusion.EXCLUDE_TIES;
    };
  }
}

package dev.sluice.rules.aggregate;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.plan.WindowCall.Kind;
import dev.sluice.runtime.plan.WindowFrame;
import dev.sluice.runtime.plan.WindowFrame.Bound;
import dev.sluice.runtime.plan.WindowFrame.Exclusion;
import dev.sluice.runtime.plan.WindowFrame.Side;
import dev.sluice.runtime.plan.WindowFrame.Unit;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.Optionality;

/** Turns Calcite's window calls into the runtime's. */
public final class WindowCalls {
  private WindowCalls() {}

  /**
   * The runtime's form of a call.
   *
   * @param arguments the columns that hold its operands
   * @param type the runtime's form of the call's type
   * @param offsets lowers an offset of the frame, to an expression without columns
   */
  public static WindowCall lower(
      RexOver call, List<Integer> arguments, Type type, Function<RexNode, Expr> offsets) {
    SqlAggFunction function = call.getAggOperator();
    RexWindow window = call.getWindow();
    Kind kind = kind(function);
    AggregateCall aggregate =
        kind == Kind.AGGREGATE ? aggregate(function, call.isDistinct(), arguments, type) : null;
    WindowFrame frame =
        new WindowFrame(
            window.isRows() ? Unit.ROWS : Unit.RANGE,
            bound(window.getLowerBound(), offsets),
            bound(window.getUpperBound(), offsets),
            exclusion(window));
    return new WindowCall(kind, arguments, aggregate, frame, call.ignoreNulls(), type);
  }

  private static AggregateCall aggregate(
      SqlAggFunction function, boolean distinct, List<Integer> arguments, Type type) {
    if (!distinct || function.getDistinctOptionality() == Optionality.IGNORED) {
      return AggregateCalls.lower(function, arguments, -1, List.of(), type);
    }
    if (function.getKind() != SqlKind.COUNT || arguments.size() != 1) {
      throw SluiceException.unsupported("DISTINCT in the window function " + function.getName());
    }
    List<SortKey> byValue = List.of(new SortKey(arguments.get(0), false, false));
    return new AggregateCall(AggregateCall.Kind.COUNT_DISTINCT, arguments, -1, byValue, type);
  }

  private static Kind kind(SqlAggFunction function) {
    return switch (function.getKind()) {
      case ROW_NUMBER -> Kind.ROW_NUMBER;
      case RANK -> Kind.RANK;
      case DENSE_RANK -> Kind.DENSE_RANK;
      case PERCENT_RANK -> Kind.PERCENT_RANK;
      case CUME_DIST -> Kind.CUME_DIST;
      case NTILE -> Kind.NTILE;
      case LAG -> Kind.LAG;
      case LEAD -> Kind.LEAD;
      case FIRST_VALUE -> Kind.FIRST_VALUE;
      case LAST_VALUE -> Kind.LAST_VALUE;
      case NTH_VALUE -> Kind.NTH_VALUE;
      default -> Kind.AGGREGATE;
    };
  }

  private static Bound bound(RexWindowBound bound, Function<RexNode, Expr> offsets) {
    RexNode offset = bound.getOffset();
    if (offset == null) {
      return bound.isUnbounded() ? Bound.UNBOUNDED : Bound.CURRENT_ROW;
    }
    return new Bound(bound.isPreceding() ? Side.PRECEDING : Side.FOLLOWING, offsets.apply(offset));
  }

  private static Exclusion exclusion(RexWindow window) {
    return switch (window.getExclude()) {
      case EXCLUDE_NO_OTHER -> Exclusion.NO_OTHERS;
      case EXCLUDE_CURRENT_ROW -> Exclusion.CURRENT_ROW;
      case EXCLUDE_GROUP -> Exclusion.GROUP;
      case EXCLUDE_TIES -> Exclusion.TIES;
    };
  }
}

package dev.sluice.rules.aggregate;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;

/** Turns Calcite's aggregate calls into the runtime's. */
public final class AggregateCalls {
  /** By name, because Calcite gives all the functions that it does not know the same SqlKind. */
  private static final Map<String, Kind> KINDS = kindsByName();

  private AggregateCalls() {}

  /** Whether the runtime can compute this function. */
  public static boolean supports(SqlAggFunction function) {
    return !(function instanceof SqlUserDefinedAggFunction)
        && KINDS.containsKey(function.getName());
  }

  /**
   * The runtime's form of a call that has no DISTINCT.
   *
   * @param type the runtime's form of the call's type
   */
  public static AggregateCall lower(org.apache.calcite.rel.core.AggregateCall call, Type type) {
    if (call.isDistinct() || call.distinctKeys != null) {
      throw SluiceException.unsupported("DISTINCT in " + call.getAggregation().getName());
    }
    return lower(
        call.getAggregation(), call.getArgList(), call.filterArg, sortKeys(call.collation), type);
  }

  static AggregateCall lower(
      SqlAggFunction function,
      List<Integer> arguments,
      int filter,
      List<SortKey> order,
      Type type) {
    Kind kind = supports(function) ? KINDS.get(function.getName()) : null;
    if (kind == null) {
      throw SluiceException.unsupported("the aggregate function " + function.getName());
    }
    if (kind == Kind.ANY_VALUE && !order.isEmpty()) {
      return new AggregateCall(Kind.FIRST_IN_ORDER, arguments, filter, order, type);
    }
    if (function.isPercentile() && arguments.size() == 1) {
      // SQL gives the fraction as the argument, and the value in WITHIN GROUP; a window has both as
      // arguments.
      if (order.size() != 1) {
        throw SluiceException.unsupported(function.getName() + " without WITHIN GROUP");
      }
      List<Integer> valueAndFraction = List.of(order.get(0).column(), arguments.get(0));
      return new AggregateCall(kind, valueAndFraction, filter, order, type);
    }
    if (kind == Kind.STRING_AGG) {
      return new AggregateCall(kind, arguments, filter, order, type);
    }
    List<SortKey> byValue =
        kind.isHolistic() ? List.of(new SortKey(arguments.get(0), false, false)) : List.of();
    return new AggregateCall(kind, arguments, filter, byValue, type);
  }

  /** The runtime's form of an ordering. Where it is silent, NULLs sort highest. */
  public static List<SortKey> sortKeys(RelCollation collation) {
    return collation.getFieldCollations().stream().map(AggregateCalls::sortKey).toList();
  }

  public static SortKey sortKey(RelFieldCollation field) {
    boolean descending = field.getDirection().isDescending();
    boolean nullsFirst =
        switch (field.nullDirection) {
          case FIRST -> true;
          case LAST -> false;
          case UNSPECIFIED -> descending;
        };
    return new SortKey(field.getFieldIndex(), descending, nullsFirst);
  }

  private static Map<String, Kind> kindsByName() {
    Map<String, Kind> kinds = new HashMap<>();
    for (Kind kind : Kind.values()) {
      kinds.put(kind.name(), kind);
      synonyms(kind).forEach(name -> kinds.put(name, kind));
    }
    return Map.copyOf(kinds);
  }

  private static List<String> synonyms(Kind kind) {
    return switch (kind) {
      case COUNT -> List.of("REGR_COUNT");
      case SUM_OR_ZERO -> List.of("$SUM0", "COUNT_IF");
      case MIN -> List.of("EVERY", "BOOL_AND");
      case MAX -> List.of("SOME", "BOOL_OR");
      case ARG_MIN -> List.of("MIN_BY");
      case ARG_MAX -> List.of("MAX_BY");
      case VAR_SAMP -> List.of("VARIANCE");
      case STDDEV_SAMP -> List.of("STDDEV");
      case PERCENTILE_CONT -> List.of("MEDIAN");
      case STRING_AGG -> List.of("LISTAGG");
      default -> List.of();
    };
  }
}

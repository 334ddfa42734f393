package dev.sluice.adapter.sql;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.CASE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.CUME_DIST;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.DENSE_RANK;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.FIRST_VALUE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.GROUPING;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LAG;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LAST_VALUE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LEAD;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LESS_THAN_OR_EQUAL;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LISTAGG;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.NTH_VALUE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.NTILE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.PERCENT_RANK;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.RANK;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.ROW_NUMBER;

import com.google.common.collect.ImmutableList;
import dev.sluice.adapter.parser.ArrayIdioms;
import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Binds calls with OVER: window functions, and aggregate functions over a frame. */
final class Windows {
  private record Signature(SqlAggFunction function, String takes, int fewest, int most) {}

  private static final Map<String, Signature> FUNCTIONS = new TreeMap<>();

  static {
    define("no arguments", 0, 0, ROW_NUMBER, RANK, DENSE_RANK, PERCENT_RANK, CUME_DIST);
    define("a number of buckets", 1, 1, NTILE);
    define("a value", 1, 1, FIRST_VALUE, LAST_VALUE);
    define("a value and a position", 2, 2, NTH_VALUE);
    define("a value, and perhaps an offset and a default", 1, 3, LAG, LEAD);
  }

  private final Binder binder;
  private final List<SqlNode> named;
  private final Function<SqlNode, RexNode> expressions;

  Windows(Binder binder, List<SqlNode> named, Function<SqlNode, RexNode> expressions) {
    this.binder = binder;
    this.named = named;
    this.expressions = expressions;
  }

  /** The functions that exist only with OVER. */
  static Set<String> names() {
    return FUNCTIONS.keySet();
  }

  static boolean occursIn(@Nullable SqlNode node) {
    return node != null
        && !node.isA(SqlKind.QUERY)
        && (node.getKind() == SqlKind.OVER
            || Nodes.children(node).stream().anyMatch(Windows::occursIn));
  }

  /** DISTINCT ON: of the rows with equal keys, the first in an order. */
  static Rows firstOfEach(
      Binder binder, Rows rows, List<Integer> keys, List<RelFieldCollation> order) {
    return leading(binder, rows, ROW_NUMBER, keys, order, binder.constants.exact(BigDecimal.ONE));
  }

  /** WITH TIES: the first rows in an order, and the peers of the last of them. */
  static Rows firstWithTies(
      Binder binder, Rows rows, List<RelFieldCollation> order, RexNode count) {
    return leading(binder, rows, RANK, List.of(), order, count);
  }

  /** The next value in order that is not NULL, among the rows with the same keys. */
  static RexNode next(Binder binder, RexNode value, List<RexNode> keys, boolean descending) {
    RexFieldCollation order =
        new RexFieldCollation(
            value,
            descending
                ? Set.of(SqlKind.DESCENDING, SqlKind.NULLS_LAST)
                : Set.of(SqlKind.NULLS_LAST));
    return over(
        binder,
        plain(LEAD, List.of(value)),
        upToCurrentRow(keys, ImmutableList.of(order), false),
        false);
  }

  /** For each row, how many groups of peers there are up to its own. */
  static RexNode denseRank(
      Binder binder, List<RexNode> partition, ImmutableList<RexFieldCollation> order) {
    return over(
        binder, plain(DENSE_RANK, List.of()), upToCurrentRow(partition, order, false), false);
  }

  private static Rows leading(
      Binder binder,
      Rows rows,
      SqlAggFunction ranking,
      List<Integer> keys,
      List<RelFieldCollation> order,
      RexNode count) {
    WindowBinder.Window window =
        upToCurrentRow(
            keys.stream().distinct().map(rows::column).toList(),
            order.stream()
                .map(key -> WindowBinder.sortedBy(rows.column(key.getFieldIndex()), key))
                .collect(ImmutableList.toImmutableList()),
            ranking == ROW_NUMBER);
    List<RexNode> values = new ArrayList<>(rows.columns(rows.width()));
    values.add(over(binder, plain(ranking, List.of()), window, false));
    List<String> names = new ArrayList<>(rows.names());
    names.add(ranking.getName().toLowerCase(Locale.ROOT));
    Rows ranked = rows.project(values, names, Set.of());
    return ranked.filter(
        binder.coercion.compare(LESS_THAN_OR_EQUAL, ranked.column(rows.width()), count), Set.of());
  }

  private static Aggregates.Call plain(SqlAggFunction function, List<RexNode> arguments) {
    return new Aggregates.Call(function, arguments, false, null, List.of());
  }

  RexNode bind(SqlCall over) {
    SqlCall decorated = over.operand(0);
    Aggregates.Call call =
        Aggregates.isCall(decorated) ? aggregate(decorated) : function(decorated);
    WindowBinder.Window window = new WindowBinder(binder, named, expressions).bind(over.operand(1));
    if (!Aggregates.isCall(decorated) && !call.function().allowsFraming()) {
      window = upToCurrentRow(window.partition(), window.order(), call.function() == ROW_NUMBER);
    }
    return over(
        binder, call, window, Aggregates.decoration(decorated, SqlKind.IGNORE_NULLS) != null);
  }

  /** Aggregates skip a NULL in their last value, so FILTER becomes a CASE on the arguments. */
  private Aggregates.Call aggregate(SqlCall node) {
    Aggregates.Call call = new Aggregates(binder, expressions).bind(node);
    if (call.function().isPercentile() && !call.order().get(0).direction().descending()) {
      // A window's call has no order of its own, so the value becomes the first argument.
      List<RexNode> valueAndFraction =
          List.of(call.order().get(0).value(), call.arguments().get(0));
      call =
          new Aggregates.Call(
              call.function(), valueAndFraction, call.distinct(), call.filter(), List.of());
    }
    if (!call.order().isEmpty() || call.function() == GROUPING) {
      throw SluiceException.unsupported(
          Calls.nameOf(Aggregates.undecorated(node)) + " in this form with OVER");
    }
    RexNode filter = call.filter();
    if (filter == null) {
      return call;
    }
    List<RexNode> arguments = new ArrayList<>(call.arguments());
    if (arguments.isEmpty()) {
      arguments.add(binder.constants.exact(BigDecimal.ONE));
    }
    int skipping =
        call.function() == LISTAGG || call.function().isPercentile() ? 0 : arguments.size() - 1;
    RelDataType type = binder.types.nullable(arguments.get(skipping).getType());
    List<RexNode> operands =
        List.of(filter, arguments.get(skipping), binder.rex.makeNullLiteral(type));
    arguments.set(skipping, binder.rex.makeCall(type, CASE, operands));
    return new Aggregates.Call(call.function(), arguments, call.distinct(), null, List.of());
  }

  private Aggregates.Call function(SqlCall node) {
    SqlCall call = Aggregates.undecorated(node);
    String name = Calls.nameOf(call);
    Signature signature = FUNCTIONS.get(name);
    if (signature == null) {
      if (ArrayIdioms.isArrayFunction(name)) {
        throw ArrayIdioms.unsupported(call.getParserPosition());
      }
      throw Calls.exists(name)
          ? SqlError.invalid(call, name + " is neither a window nor an aggregate function")
          : Calls.unknown(name);
    }
    if (call.getFunctionQuantifier() != null
        || Aggregates.decoration(node, SqlKind.FILTER) != null
        || Aggregates.decoration(node, SqlKind.WITHIN_GROUP) != null) {
      throw SqlError.invalid(call, name + " takes no DISTINCT, FILTER or ORDER BY");
    }
    List<RexNode> arguments =
        new ArrayList<>(call.getOperandList().stream().map(expressions).toList());
    int count = signature.function == NTILE ? 0 : 1;
    if (arguments.size() < signature.fewest
        || arguments.size() > signature.most
        || (count < arguments.size() && !isWhole(arguments.get(count)))) {
      throw Calls.wrongArguments(name, signature.takes, arguments);
    }
    if (arguments.size() == 3) {
      List<RexNode> unified =
          binder.coercion.unify(List.of(arguments.get(0), arguments.get(2)), name);
      arguments.set(0, unified.get(0));
      arguments.set(2, unified.get(1));
    }
    for (int i = 0; i < arguments.size(); i++) {
      RexNode argument = arguments.get(i);
      arguments.set(
          i,
          binder.coercion.cast(argument, i == count ? Type.BIGINT : TypeUnifier.typeOf(argument)));
    }
    return plain(signature.function, arguments);
  }

  private static boolean isWhole(RexNode value) {
    return TypeUnifier.isUntyped(value) || TypeUnifier.typeOf(value).isInteger();
  }

  private static WindowBinder.Window upToCurrentRow(
      List<RexNode> partition, ImmutableList<RexFieldCollation> order, boolean rows) {
    return new WindowBinder.Window(
        partition,
        order,
        rows,
        RexWindowBounds.UNBOUNDED_PRECEDING,
        RexWindowBounds.CURRENT_ROW,
        RexWindowExclusion.EXCLUDE_NO_OTHER);
  }

  private static RexNode over(
      Binder binder, Aggregates.Call call, WindowBinder.Window window, boolean ignoreNulls) {
    SqlAggFunction function = call.function();
    RelDataType type =
        function == LAG || function == LEAD || function.isPercentile()
            ? call.arguments().get(0).getType()
            : binder.rex.deriveReturnType(function, call.arguments());
    return binder.rex.makeOver(
        binder.types.nullable(type),
        function,
        call.arguments(),
        window.partition(),
        window.order(),
        window.lower(),
        window.upper(),
        window.exclusion(),
        window.rows(),
        true,
        false,
        call.distinct(),
        ignoreNulls);
  }

  private static void define(String takes, int fewest, int most, SqlAggFunction... functions) {
    for (SqlAggFunction function : functions) {
      FUNCTIONS.put(
          function.getName().toLowerCase(Locale.ROOT),
          new Signature(function, takes, fewest, most));
    }
  }
}

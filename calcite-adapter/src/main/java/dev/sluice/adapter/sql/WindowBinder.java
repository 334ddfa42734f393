package dev.sluice.adapter.sql;

import com.google.common.collect.ImmutableList;
import dev.sluice.adapter.parser.Intervals;
import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Syntax;
import dev.sluice.rules.function.ConstantFolder;
import dev.sluice.runtime.vector.Type;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWindow;
import org.jspecify.annotations.Nullable;

/** Binds the OVER clause of a call: a named or written window, and its frame. */
final class WindowBinder {
  /** A bound OVER clause. */
  record Window(
      List<RexNode> partition,
      ImmutableList<RexFieldCollation> order,
      boolean rows,
      RexWindowBound lower,
      RexWindowBound upper,
      RexWindowExclusion exclusion) {}

  private final Binder binder;
  private final List<SqlNode> named;
  private final Function<SqlNode, RexNode> expressions;

  /** The {@code named} windows are those of the query's WINDOW clause. */
  WindowBinder(Binder binder, List<SqlNode> named, Function<SqlNode, RexNode> expressions) {
    this.binder = binder;
    this.named = named;
    this.expressions = expressions;
  }

  Window bind(SqlNode over) {
    SqlWindow window =
        over instanceof SqlIdentifier name
            ? find(name, named.size())
            : complete((SqlWindow) over, named.size());
    List<RexNode> partition = window.getPartitionList().stream().map(this::key).distinct().toList();
    Map<RexNode, RexFieldCollation> order = new LinkedHashMap<>();
    for (SqlNode item : window.getOrderList()) {
      OrderKey key = OrderKey.of(item);
      order.computeIfAbsent(key(key.value()), value -> sortedBy(value, key.on(0)));
    }
    SqlNode lower = window.getLowerBound();
    SqlNode upper = window.getUpperBound();
    if (countsGroups(lower) || countsGroups(upper)) {
      // A distance in groups is a distance between dense ranks.
      RexNode rank = Windows.denseRank(binder, partition, ImmutableList.copyOf(order.values()));
      order.clear();
      order.put(rank, sortedBy(rank, new RelFieldCollation(0)));
    }
    List<RexNode> keys = List.copyOf(order.keySet());
    RexWindowBound start =
        lower == null ? RexWindowBounds.UNBOUNDED_PRECEDING : bound(lower, window, keys);
    RexWindowBound end = upper == null ? RexWindowBounds.CURRENT_ROW : bound(upper, window, keys);
    if (start.isUnboundedFollowing() || end.isUnboundedPreceding() || side(start) > side(end)) {
      throw SqlError.invalid(window, "The window's frame ends before it starts");
    }
    if (keys.isEmpty() && !window.isRows()) {
      // Without an order, all rows are peers.
      start = RexWindowBounds.UNBOUNDED_PRECEDING;
      end = RexWindowBounds.UNBOUNDED_FOLLOWING;
    }
    return new Window(
        partition,
        ImmutableList.copyOf(order.values()),
        window.isRows(),
        start,
        end,
        RexWindowExclusion.create(window.getExclude()));
  }

  static RexFieldCollation sortedBy(RexNode value, RelFieldCollation how) {
    Set<SqlKind> flags = EnumSet.noneOf(SqlKind.class);
    boolean nullsFirst = how.nullDirection == RelFieldCollation.NullDirection.FIRST;
    flags.add(nullsFirst ? SqlKind.NULLS_FIRST : SqlKind.NULLS_LAST);
    if (how.direction.isDescending()) {
      flags.add(SqlKind.DESCENDING);
    }
    return new RexFieldCollation(value, flags);
  }

  private RexNode key(SqlNode node) {
    RexNode value = expressions.apply(node);
    return binder.coercion.cast(value, TypeUnifier.typeOf(value));
  }

  /** A window can build only on those before it, so there are no cycles. */
  private SqlWindow find(SqlIdentifier name, int before) {
    for (int i = 0; i < before; i++) {
      SqlWindow window = (SqlWindow) named.get(i);
      if (name.getSimple().equalsIgnoreCase(String.valueOf(window.getDeclName()))) {
        return complete(window, i);
      }
    }
    throw SqlError.invalid(name, "Unknown window " + name);
  }

  /** The window with what it takes over from the one that it names. */
  private SqlWindow complete(SqlWindow window, int before) {
    SqlIdentifier name = window.getRefName();
    if (name == null) {
      return window;
    }
    SqlWindow base = find(name, before);
    boolean ordered = !window.getOrderList().isEmpty();
    boolean framed = window.getLowerBound() != null;
    if (!window.getPartitionList().isEmpty()
        || (ordered && !base.getOrderList().isEmpty())
        || (framed && base.getLowerBound() != null)) {
      throw SqlError.invalid(name, "A window can add to " + name + ", but not change it");
    }
    SqlWindow frame = framed ? window : base;
    return SqlWindow.create(
        null,
        null,
        base.getPartitionList(),
        (ordered ? window : base).getOrderList(),
        SqlLiteral.createBoolean(frame.isRows(), window.getParserPosition()),
        frame.getLowerBound(),
        frame.getUpperBound(),
        null,
        frame.getExclude(),
        window.getParserPosition());
  }

  private RexWindowBound bound(SqlNode node, SqlWindow window, List<RexNode> keys) {
    if (!(node instanceof SqlCall call)) {
      return RexWindowBounds.create(node, null);
    }
    if (!window.isRows() && keys.size() != 1) {
      throw SqlError.invalid(node, "A RANGE frame with an offset needs exactly one ORDER BY key");
    }
    RexNode offset =
        countsGroups(call)
            ? offset(call.<SqlCall>operand(0).operand(0), null)
            : offset(call.operand(0), window.isRows() ? null : TypeUnifier.typeOf(keys.get(0)));
    return call.getKind() == SqlKind.PRECEDING
        ? RexWindowBounds.preceding(offset)
        : RexWindowBounds.following(offset);
  }

  /** A number of rows, or with a key, a distance between its values. */
  private RexNode offset(SqlNode node, @Nullable Type key) {
    boolean inTime = key != null && !SqlTypes.isNumber(key);
    String text = Nodes.textOf(node);
    SqlNode written =
        inTime && text != null ? Intervals.literal(text, null, node.getParserPosition()) : node;
    RexNode offset = ConstantFolder.fold(binder.rex, expressions.apply(written));
    if (TypeUnifier.isUntyped(offset)) {
      offset =
          binder.coercion.cast(
              offset, inTime ? Type.INTERVAL_MICROS : key == null ? Type.BIGINT : key);
    }
    if (RexUtil.containsInputRef(offset)
        || RexUtil.containsFieldAccess(offset)
        || RexUtil.SubQueryFinder.find(offset) != null) {
      throw SqlError.unsupported("a frame offset that is not a constant", node.getParserPosition());
    }
    if (Type.DATE.equals(key) && TypeUnifier.typeOf(offset).isInteger()) {
      offset = ConstantFolder.fold(binder.rex, new Calls(binder).call("to_days", List.of(offset)));
    }
    Type type = TypeUnifier.typeOf(offset);
    boolean fits =
        key == null
            ? type.isInteger()
            : inTime
                ? type.isInterval() && !key.isText() && !key.equals(Type.BOOLEAN)
                : SqlTypes.isNumber(type);
    if (!fits) {
      throw SqlError.invalid(
          node,
          "An offset of type %s does not suit a frame over %s"
              .formatted(type, key == null ? "ROWS" : key));
    }
    return offset;
  }

  private static boolean countsGroups(@Nullable SqlNode bound) {
    return bound instanceof SqlCall call && Syntax.is(call.operand(0), Syntax.GROUPS);
  }

  private static int side(RexWindowBound bound) {
    return bound.isPreceding() ? -1 : bound.isFollowing() ? 1 : 0;
  }
}

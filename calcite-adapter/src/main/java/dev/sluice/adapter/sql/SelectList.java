package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.Limits;
import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Syntax;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlStarExclude;
import org.apache.calcite.sql.SqlStarReplace;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** The items of a SELECT with its stars spelled out, and the names that they get. */
final class SelectList {
  /**
   * One column of the result.
   *
   * @param aliased whether the query gave it the name
   */
  record Item(SqlNode expression, String name, boolean aliased) {}

  /** One of the columns that a star stands for. Its name alone may be ambiguous. */
  static final class StarColumn extends SqlIdentifier {
    final From.Column column;

    StarColumn(From.Column column, SqlNode star) {
      super(column.name(), star.getParserPosition());
      this.column = column;
    }
  }

  static final SelectList EMPTY = new SelectList(List.of());

  private final List<Item> items;
  private final Map<String, SqlNode> aliases = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private SelectList(List<Item> items) {
    this.items = items;
    items.stream()
        .filter(Item::aliased)
        .forEach(item -> aliases.putIfAbsent(item.name, item.expression));
  }

  static SelectList of(List<SqlNode> nodes, From from) {
    List<Item> items = new ArrayList<>();
    for (SqlNode node : nodes) {
      if (node instanceof SqlStarExclude exclude) {
        List<Item> star = star(exclude.getStarIdentifier(), from);
        exclude.getExcludeList().forEach(name -> star.remove(position(name, star, from)));
        items.addAll(star);
      } else if (node instanceof SqlStarReplace replace) {
        List<Item> star = star(replace.getStarIdentifier(), from);
        for (SqlNode as : replace.getReplaceList()) {
          int position = position(((SqlCall) as).operand(1), star, from);
          star.set(position, new Item(((SqlCall) as).operand(0), star.get(position).name, true));
        }
        items.addAll(star);
      } else if (node instanceof SqlIdentifier name && name.isStar()) {
        items.addAll(star(name, from));
      } else {
        items.add(item(node, from));
      }
      if (items.size() > Limits.MAX_COLUMNS) {
        throw Limits.exceeded("columns in one query", Limits.MAX_COLUMNS);
      }
    }
    if (items.isEmpty()) {
      throw SqlError.invalid(nodes.get(0), "SELECT has no columns");
    }
    return new SelectList(items);
  }

  List<SqlNode> expressions() {
    return items.stream().map(Item::expression).toList();
  }

  List<String> names() {
    return items.stream().map(Item::name).toList();
  }

  /** The expression that has this alias, if any. */
  @Nullable SqlNode aliased(SqlIdentifier name) {
    return name.isSimple() ? aliases.get(name.getSimple()) : null;
  }

  /** The positions, from 0, of the items that a key of GROUP BY or ORDER BY names or numbers. */
  List<Integer> referredToBy(SqlNode key, String clause) {
    if (key instanceof SqlNumericLiteral number && number.isInteger()) {
      BigDecimal position = number.getValueAs(BigDecimal.class);
      if (position.signum() <= 0 || position.compareTo(BigDecimal.valueOf(items.size())) > 0) {
        throw SqlError.invalid(
            key,
            "%s %s is not a position in the select list, which has %d"
                .formatted(clause, position, items.size()));
      }
      return List.of(position.intValue() - 1);
    }
    if (key instanceof SqlIdentifier name && name.isSimple()) {
      return IntStream.range(0, items.size())
          .filter(i -> items.get(i).name.equalsIgnoreCase(name.getSimple()))
          .boxed()
          .toList();
    }
    return List.of();
  }

  private static Item item(SqlNode node, From from) {
    if (node.getKind() == SqlKind.AS) {
      SqlIdentifier alias = ((SqlCall) node).operand(1);
      return new Item(((SqlCall) node).operand(0), alias.getSimple(), true);
    }
    return new Item(node, Objects.requireNonNullElse(name(node, from), "?column?"), false);
  }

  /** PostgreSQL's name for an item without an alias, but a column keeps its own spelling. */
  private static @Nullable String name(SqlNode node, From from) {
    if (node instanceof SqlIdentifier name) {
      From.Column column = from.find(name);
      return column == null ? Util.last(name.names) : column.name();
    }
    if (!(node instanceof SqlCall call)) {
      return null;
    }
    if (call.getOperator() instanceof SqlUnresolvedFunction) {
      return Calls.nameOf(call);
    }
    if (Syntax.is(call, Syntax.NAMED)) {
      return Nodes.textOf(call.operand(0));
    }
    if (Syntax.is(call, Syntax.INTERVAL)) {
      return "interval";
    }
    return switch (call.getKind()) {
      case CAST, SAFE_CAST ->
          Objects.requireNonNullElse(
              name(call.operand(0), from),
              call.<SqlDataTypeSpec>operand(1).getTypeName().getSimple());
      case OVER, FILTER, WITHIN_GROUP, IGNORE_NULLS, RESPECT_NULLS, AS ->
          name(call.operand(call.getKind() == SqlKind.AS ? 1 : 0), from);
      case SELECT -> name(((SqlSelect) call).getSelectList().get(0), from);
      case ORDER_BY -> name(((SqlOrderBy) call).query, from);
      case CASE, EXISTS -> call.getKind().lowerName;
      default -> null;
    };
  }

  private static List<Item> star(SqlIdentifier star, From from) {
    String table = From.qualifier(star);
    List<Item> items = new ArrayList<>();
    for (From.Column column : from.star(table)) {
      items.add(new Item(new StarColumn(column, star), column.name(), false));
    }
    if (items.isEmpty()) {
      throw table == null
          ? SqlError.invalid(star, "SELECT * needs a FROM clause")
          : new Scope(from, null, null).unknown(star);
    }
    return items;
  }

  private static int position(SqlNode name, List<Item> star, From from) {
    From.Column column = from.find((SqlIdentifier) name);
    for (int i = 0; i < star.size(); i++) {
      if (star.get(i).expression instanceof StarColumn each && each.column.equals(column)) {
        return i;
      }
    }
    throw new Scope(from, null, null).unknown((SqlIdentifier) name);
  }
}

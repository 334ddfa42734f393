package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Syntax;
import dev.sluice.rules.function.ConstantFolder;
import dev.sluice.rules.function.SluiceOperatorTable;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Binds one SELECT, in the order in which its clauses take effect: WHERE, GROUP BY, HAVING, the
 * select list with its window functions, QUALIFY, DISTINCT, ORDER BY and LIMIT.
 *
 * <p>Whatever the last four need is computed beside the select list, as further columns that are
 * dropped at the end.
 */
final class SelectBinder {
  private final Binder binder;
  private final Environment environment;
  private final SqlSelect select;
  private final SelectList list;
  private final List<RexNode> values = new ArrayList<>();
  private From from;

  SelectBinder(Binder binder, Environment environment, SqlSelect select, From from) {
    this.binder = binder;
    this.environment = environment;
    this.select = select;
    this.from = from;
    this.list = SelectList.of(select.getSelectList(), from);
  }

  Rows bind(QueryBinder.Ordering ordering) {
    SqlNode where = select.getWhere();
    if (where != null) {
      from = new From(filter(from.rows(), where, expressions("WHERE", null)).rel(), from.columns());
    }
    Grouping grouping = group(ordering);
    Rows rows = grouping == null ? from.rows() : grouping.rows();
    SqlNode having = select.getHaving();
    if (having != null) {
      rows = filter(rows, having, expressions("HAVING", grouping));
    }
    return project(rows, grouping, ordering);
  }

  private ExpressionBinder expressions(String clause, @Nullable Grouping grouping) {
    Scope scope = new Scope(from, grouping, environment.outer());
    return new ExpressionBinder(binder, environment, scope, list, clause);
  }

  private static Rows filter(Rows rows, SqlNode condition, ExpressionBinder expressions) {
    RexNode bound = expressions.condition(condition);
    return rows.filter(bound, expressions.variables());
  }

  /** The groups, if the query has GROUP BY, HAVING or an aggregate function. */
  private @Nullable Grouping group(QueryBinder.Ordering ordering) {
    List<SqlCall> aggregates = new ArrayList<>();
    Stream.of(select.getHaving(), select.getWindowList(), select.getQualify())
        .forEach(node -> Aggregates.collect(node, aggregates));
    list.expressions().forEach(node -> Aggregates.collect(node, aggregates));
    ordering.keys().forEach(node -> Aggregates.collect(node, aggregates));
    aggregates.removeIf(binder.outerAggregates::contains);
    OuterAggregates inSubQueries = new OuterAggregates(from, new ArrayList<>());
    inSubQueries.collect(select.getHaving());
    list.expressions().forEach(inSubQueries::collect);
    binder.outerAggregates.addAll(inSubQueries.found());
    aggregates.addAll(inSubQueries.found());
    SqlNodeList keys = select.getGroup();
    if (keys == null && select.getHaving() == null && aggregates.isEmpty()) {
      return null;
    }
    ExpressionBinder input = expressions("GROUP BY or inside another aggregate function", null);
    return new GroupingBinder(binder, from, list, input)
        .bind(keys == null ? List.of() : keys, aggregates);
  }

  private Rows project(Rows input, @Nullable Grouping grouping, QueryBinder.Ordering ordering) {
    ExpressionBinder expressions = expressions("SELECT", grouping);
    expressions.allowWindows(select.getWindowList());
    values.addAll(expressions.bindAll(list.expressions()));
    int width = values.size();

    SqlNode qualify = select.getQualify();
    List<Integer> distinctOn = new ArrayList<>();
    if (qualify instanceof SqlCall on && Syntax.is(on, Syntax.DISTINCT_ON)) {
      on.<SqlNodeList>operand(1)
          .forEach(key -> distinctOn.add(column(key, "DISTINCT ON", expressions)));
      qualify = on.operand(0);
    }
    List<RelFieldCollation> order = order(ordering.keys(), expressions, width);
    int qualifying = qualify == null ? -1 : column(expressions.condition(qualify));

    List<String> names = new ArrayList<>(list.names());
    names.addAll(Collections.nCopies(values.size() - width, "key"));
    Rows rows = input.project(values, names, expressions.variables());
    if (qualify != null) {
      rows = rows.filter(rows.column(qualifying), Set.of());
    }
    if (!distinctOn.isEmpty()) {
      rows = Windows.firstOfEach(binder, rows, distinctOn, order);
    }
    if (select.isDistinct()) {
      rows = rows.first(width);
      ImmutableBitSet all = ImmutableBitSet.range(width);
      rows = rows.with(LogicalAggregate.create(rows.rel(), List.of(), all, null, List.of()));
    }
    return sort(rows, order, ordering).first(width);
  }

  private List<RelFieldCollation> order(
      List<SqlNode> keys, ExpressionBinder expressions, int width) {
    Map<Integer, RelFieldCollation> order = new LinkedHashMap<>();
    for (SqlNode node : keys) {
      OrderKey key = OrderKey.of(node);
      if (Syntax.is(key.value(), Syntax.ORDER_BY_ALL)) {
        return IntStream.range(0, width).mapToObj(key::on).toList();
      }
      int column = column(key.value(), "ORDER BY", expressions);
      if (column >= width && select.isDistinct()) {
        throw SqlError.invalid(node, "With SELECT DISTINCT, ORDER BY can only use the select list");
      }
      order.putIfAbsent(column, key.on(column));
    }
    return List.copyOf(order.values());
  }

  /** The column for a key: an item of the select list by name or position, else an expression. */
  private int column(SqlNode key, String clause, ExpressionBinder expressions) {
    List<Integer> items = list.referredToBy(key, clause);
    if (items.stream().map(values::get).distinct().count() > 1) {
      throw SqlError.invalid(key, clause + " " + key + " is ambiguous");
    }
    if (!items.isEmpty()) {
      return items.get(0);
    }
    int written = Nodes.indexOf(key, list.expressions());
    return written >= 0 && !(key instanceof SqlIdentifier)
        ? written
        : column(expressions.bind(key));
  }

  private int column(RexNode value) {
    if (!values.contains(value)) {
      values.add(value);
    }
    return values.indexOf(value);
  }

  private Rows sort(Rows rows, List<RelFieldCollation> order, QueryBinder.Ordering ordering) {
    if (ordering == QueryBinder.Ordering.NONE) {
      return rows;
    }
    RexNode offset = rowCount(ordering.offset(), "OFFSET");
    if (ordering.fetch() instanceof SqlCall ties && Syntax.is(ties, Syntax.WITH_TIES)) {
      Rows kept = withTies(rows, order, offset, ties);
      return kept.with(LogicalSort.create(kept.rel(), RelCollations.of(order), offset, null));
    }
    RexNode fetch = rowCount(ordering.fetch(), "LIMIT");
    // LIMIT NULL asks for nothing, and Calcite allows no sort that does nothing.
    return order.isEmpty() && offset == null && fetch == null
        ? rows
        : rows.with(LogicalSort.create(rows.rel(), RelCollations.of(order), offset, fetch));
  }

  /** The rows up to the last that is fetched, and its peers. */
  private Rows withTies(
      Rows rows, List<RelFieldCollation> order, @Nullable RexNode offset, SqlCall ties) {
    RexNode count = rowCount(ties.operand(0), "FETCH");
    if (order.isEmpty() || count == null) {
      throw SqlError.invalid(ties, "WITH TIES needs an ORDER BY and a number of rows");
    }
    if (offset == null) {
      return Windows.firstWithTies(binder, rows, order, count);
    }
    TypeUnifier coercion = binder.coercion;
    RexNode end =
        new Calls(binder)
            .call(
                SluiceOperatorTable.arithmetic(SqlStdOperatorTable.PLUS),
                List.of(coercion.cast(offset, Type.BIGINT), coercion.cast(count, Type.BIGINT)));
    RexNode wantsAny =
        coercion.compare(
            SqlStdOperatorTable.GREATER_THAN, count, binder.constants.exact(BigDecimal.ZERO));
    return Windows.firstWithTies(binder, rows.filter(wantsAny, Set.of()), order, end);
  }

  private @Nullable RexNode rowCount(@Nullable SqlNode node, String clause) {
    if (node == null) {
      return null;
    }
    ExpressionBinder constants =
        ExpressionBinder.over(binder, Environment.TOP, FromBinder.oneRow(binder), clause);
    RexNode count =
        ConstantFolder.fold(binder.rex, binder.coercion.asSpelt(constants.bind(node), Type.BIGINT));
    if (RexUtil.isNullLiteral(count, false)) {
      return null;
    }
    if (count instanceof RexDynamicParam parameter && TypeUnifier.isUntyped(count)) {
      binder.parameters.noteUse(parameter, Type.BIGINT);
    } else if (count instanceof RexCall) {
      throw SqlError.unsupported(
          clause + " with a value that is not a constant", node.getParserPosition());
    } else if (!TypeUnifier.typeOf(count).isInteger()
        || (count instanceof RexLiteral && RexLiteral.longValue(count) < 0)) {
      throw SqlError.invalid(node, clause + " needs a number of rows: a whole number from 0 up");
    }
    return count;
  }
}

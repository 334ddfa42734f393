package dev.sluice.sqltests.fuzz;

import dev.sluice.sqltests.Dice;
import dev.sluice.sqltests.fuzz.Scope.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Makes one random query with a determined answer. Its columns are c0, c1 and so on. */
final class Queries {
  /** A query, the most rows that it can have, and whether it gives them a total order. */
  record Query(Sql sql, long rows, boolean isOrdered) {}

  /** Ends each scalar sub-query that may have more than one row. */
  static final String MANY_ROWS = " /* any number of rows */";

  private final Dice dice;
  private final Expressions expressions;
  private final Aggregates aggregates;
  private final Sources sources;

  Queries(Dice dice, DataSet data) {
    this.dice = dice;
    this.expressions = new Expressions(dice, this);
    this.aggregates = new Aggregates(dice, expressions);
    this.sources = new Sources(dice, this, expressions, data);
  }

  /** A whole statement that works through about {@code budget} rows at most. */
  Query statement(long budget) {
    Scope scope = new Scope(List.of(), List.of(), dice.pick(List.of(0, 1, 1, 1, 2, 2, 3)), budget);
    Sql with =
        dice.chance(12)
            ? with(new Scope(List.of(), List.of(), 1, Math.min(budget, 300)))
            : Sql.NOTHING;
    Query query = query(dice.several(1, 4, () -> Kind.any(dice)), scope);
    return new Query(Sql.of("$$", with.optional(), query.sql()), query.rows(), query.isOrdered());
  }

  Query query(List<Kind> kinds, Scope scope) {
    Query query = dice.chance(12) ? setOperation(kinds, scope) : select(kinds, scope, 0);
    if (!dice.chance(15)) {
      return query;
    }
    Sql limit =
        dice.chance(70)
            ? Sql.of(
                " LIMIT "
                    + dice.pick("0", "1", "2", "3", "5", "5", "20", "50")
                    + dice.pick("", "", " OFFSET 1"))
            : Sql.NOTHING;
    return new Query(
        Sql.of("$$$", query.sql(), orderBy(kinds.size()), limit.optional()), query.rows(), true);
  }

  /** A query for one value, which now and then has more than one row. */
  Sql scalar(Kind kind, Scope scope) {
    int form = dice.between(0, 19);
    if (form < 5) {
      return Sql.of("$$ LIMIT 1", select(List.of(kind), scope, 0).sql(), orderBy(1));
    }
    Sources.From from = sources.from(scope);
    Scope rows = scope.forEachOf(from.rows(), from.columns());
    if (form < 8 && from.identity().size() == 1) {
      Sql key = expressions.of(Kind.INT, new Scope(scope.outer(), List.of(), 0, 0), 1);
      Sql column = form == 5 ? from.columns().get(1).sql() : from.identity().get(0);
      return Sql.of(
          "SELECT $ FROM $ WHERE $ = $" + (form == 5 ? MANY_ROWS : ""),
          expressions.of(kind, rows, 1),
          from.sql(),
          column,
          key);
    }
    Scope total = rows.withOwn(List.of(new Value(aggregates.aggregate(kind, rows), kind, false)));
    return Sql.of(
        "SELECT $ FROM $$$",
        total.own().get(0).sql(),
        from.sql(),
        where(from, rows),
        having(total));
  }

  private Sql with(Scope scope) {
    List<Kind> kinds = List.of(Kind.INT, Kind.any(dice));
    Query body = query(kinds, scope);
    Sql with = Sql.of("WITH w AS ($) ", body.sql());
    long rows = body.rows();
    if (dice.chance(30)) {
      with =
          Sql.of(
              "WITH RECURSIVE w AS (SELECT CAST(c0 AS BIGINT) AS c0, c1 FROM ($) seed UNION "
                  + dice.pick("", "ALL ")
                  + "SELECT c0 + 1, c1 FROM w WHERE c0 BETWEEN 0 AND 3) ",
              body.sql());
      rows *= 5;
    }
    List<DataSet.Column> columns =
        List.of(
            new DataSet.Column("c0", kinds.get(0), ""), new DataSet.Column("c1", kinds.get(1), ""));
    sources.add(new DataSet.Table("w", (int) rows, columns));
    return with;
  }

  private Query setOperation(List<Kind> kinds, Scope scope) {
    // In a correlated set operation, DuckDB loses the one row of an aggregate of no rows.
    int fewestKeys = scope.outer().isEmpty() ? 0 : 1;
    Query left =
        dice.chance(20)
            ? setOperation(kinds, scope)
            : select(kinds, scope, fewestKeys); // Unrelated sides seldom have rows in common.
    Query right =
        dice.chance(25)
            ? new Query(
                Sql.of("SELECT * FROM ($) part WHERE c0 IS NOT NULL", left.sql()),
                left.rows(),
                false)
            : select(kinds, scope, fewestKeys);
    String operator = dice.pick("UNION", "UNION", "INTERSECT", "EXCEPT") + dice.pick("", " ALL");
    Sql sql = Sql.of("($) " + operator + " ($)", left.sql(), right.sql());
    return new Query(sql.or(left.sql(), right.sql()), left.rows() + right.rows(), false);
  }

  /** If it is grouped, each grouping set has at least {@code fewestKeys}, which is 0 or 1. */
  private Query select(List<Kind> kinds, Scope scope, int fewestKeys) {
    Sources.From from = sources.from(scope);
    Scope rows = scope.forEachOf(from.rows(), from.columns());
    Sql source = Sql.of("FROM $$", from.sql(), where(from, rows));
    Sql distinct = dice.chance(10) ? Sql.of("DISTINCT ").optional() : Sql.NOTHING;
    if (dice.chance(30)) {
      return grouped(kinds, rows, source, from.rows(), fewestKeys);
    }
    boolean windowed = dice.chance(15);
    Function<Kind, Sql> item =
        kind ->
            windowed && dice.chance(60)
                ? aggregates.window(kind, rows, from.identity())
                : expressions.of(kind, rows, 2);
    return new Query(
        Sql.of("SELECT $$ $", distinct, items(kinds, item), source), from.rows(), false);
  }

  private Query grouped(List<Kind> kinds, Scope rows, Sql source, long size, int fewestKeys) {
    List<Value> keys =
        dice.several(fewestKeys, 3, () -> groupKey(rows)).stream().distinct().toList();
    List<Value> values = new ArrayList<>(keys);
    List<Sql> keyTexts = keys.stream().map(Value::sql).toList();
    Sql groupBy = Sql.NOTHING;
    long groups = 1;
    if (!keys.isEmpty() && fewestKeys == 0 && dice.chance(25)) {
      groupBy = Sql.of(" GROUP BY $", groupingSets(keyTexts));
      // In a correlated sub-query, DuckDB's GROUPING is NULL in the grand total of no rows.
      if (rows.outer().isEmpty()) {
        values.add(
            new Value(Sql.of("grouping($)", Sql.shrinkingList(", ", keyTexts)), Kind.INT, false));
      }
      groups = 8 * (size + 1);
    } else if (!keys.isEmpty()) {
      groupBy = Sql.of(" GROUP BY $", Sql.shrinkingList(", ", keyTexts));
      groups = size;
    }
    kinds.forEach(kind -> values.add(new Value(aggregates.aggregate(kind, rows), kind, false)));
    Scope scope = rows.withOwn(values);
    // Without keys, it takes an aggregate in the select list to make the query a grouped one.
    Function<Kind, Sql> item =
        kind ->
            keys.isEmpty() || dice.chance(40)
                ? aggregates.aggregate(kind, rows)
                : expressions.of(kind, scope, 1);
    return new Query(
        Sql.of("SELECT $ $$$", items(kinds, item), source, groupBy, having(scope)), groups, false);
  }

  private Value groupKey(Scope rows) {
    Value column = dice.pick(rows.own());
    return column.kind() == Kind.INT && dice.chance(20)
        ? new Value(Sql.of("($ % 4)", column.sql()), Kind.INT, false)
        : column;
  }

  private Sql groupingSets(List<Sql> keys) {
    Sql all = Sql.list(", ", keys);
    if (dice.chance(60)) {
      return Sql.of(dice.pick("ROLLUP", "CUBE") + " ($)", all).or(all);
    }
    List<Sql> sets = new ArrayList<>(List.of(Sql.of("($)", all)));
    sets.addAll(
        dice.several(1, 3, () -> Sql.of("($)", dice.chance(30) ? Sql.NOTHING : dice.pick(keys))));
    return Sql.of("GROUPING SETS ($)", Sql.shrinkingList(", ", sets)).or(all);
  }

  private Sql items(List<Kind> kinds, Function<Kind, Sql> item) {
    List<Sql> items = new ArrayList<>();
    for (Kind kind : kinds) {
      items.add(Sql.of("$ AS c" + items.size(), item.apply(kind).or(Sql.of(kind.literal(dice)))));
    }
    return Sql.shrinkingList(", ", items);
  }

  private Sql where(Sources.From from, Scope rows) {
    List<Sql> conditions = new ArrayList<>(from.links());
    if (!rows.outer().isEmpty() && dice.chance(75)) {
      conditions.addAll(
          dice.several(
              1, dice.chance(15) ? 2 : 1, () -> expressions.link(rows.own(), rows.outer())));
    }
    int more = dice.pick(List.of(0, 0, 0, 0, 0, 1, 1, 1, 1, 2));
    conditions.addAll(
        dice.several(more, more, () -> expressions.predicate(rows, 2).or(Sql.of("true"))));
    return conditions.isEmpty()
        ? Sql.NOTHING
        : Sql.of(" WHERE $", Sql.shrinkingList(" AND ", conditions)).optional();
  }

  private Sql having(Scope groups) {
    return dice.chance(20)
        ? Sql.of(" HAVING $", expressions.predicate(groups, 1)).optional()
        : Sql.NOTHING;
  }

  /** By all columns, so that the order is total. */
  private Sql orderBy(int columns) {
    List<Sql> keys = new ArrayList<>();
    for (int i = 1; i <= columns; i++) {
      keys.add(dice.between(0, keys.size()), aggregates.sortKey(Sql.of(Integer.toString(i))));
    }
    return Sql.of(" ORDER BY $", Sql.list(", ", keys));
  }
}

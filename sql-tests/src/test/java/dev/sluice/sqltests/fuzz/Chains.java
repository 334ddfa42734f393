package dev.sluice.sqltests.fuzz;

import dev.sluice.sqltests.Dice;
import dev.sluice.sqltests.fuzz.Scope.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Makes a query as tools write them: a long chain of WITH steps, each of which reads the last once
 * or several times. Every step has a unique {@code id}, and small integers {@code x} and {@code y}.
 */
final class Chains {
  private static final int MOST_STEPS = 30;

  /** DuckDB spells aliases out, so these chains must stay short. */
  private static final int ALIASES = 4;

  private final Dice dice;
  private final DataSet data;
  private final Expressions expressions;

  Chains(Dice dice, DataSet data) {
    this.dice = dice;
    this.data = data;
    this.expressions = new Expressions(dice, new Queries(dice, data));
  }

  Queries.Query query() {
    DataSet.Table table = data.tables().get(dice.between(1, 4));
    List<Sql> steps = new ArrayList<>();
    steps.add(
        Sql.of(
            "s0 AS (SELECT id, $ AS x, $ AS y FROM " + table.name() + ")",
            small(Sql.of("k")),
            small(Sql.of("id"))));
    for (int count = dice.between(5, MOST_STEPS); steps.size() <= count; ) {
      String last = "s" + (steps.size() - 1);
      // Sluice ignores the hint; without it, DuckDB takes seconds to plan a chain.
      steps.add(
          Sql.of(
              "s" + steps.size() + " AS MATERIALIZED ($)",
              step(last).or(Sql.of("SELECT * FROM " + last))));
    }
    Sql sql =
        Sql.of(
            "WITH $ SELECT id AS c0, x AS c1, y AS c2 FROM s" + (steps.size() - 1) + "$",
            Sql.list(", ", steps),
            where(90, "x", "y"));
    return new Queries.Query(sql, table.rows(), false);
  }

  private Sql step(String last) {
    String from = " FROM " + last + " a";
    return switch (dice.between(0, 9)) {
      case 0, 1 ->
          Sql.of(
              "SELECT a.id, $ AS x, b.y"
                  + from
                  + dice.pick("", " LEFT")
                  + " JOIN "
                  + last
                  + " b ON a.id = b.id",
              value("a.x", "b.x", "b.y"));
      case 2 -> {
        Sql test = expressions.predicate(scope("a.x", "a.y"), 1);
        yield Sql.of(
            "SELECT id, x, y"
                + from
                + " WHERE $ UNION ALL SELECT id, y, x"
                + from
                + " WHERE ($) IS NOT TRUE",
            test,
            test);
      }
      case 3 ->
          Sql.of(
              "SELECT id, min($) AS x, max(y) AS y" + from + " GROUP BY id", value("a.x", "a.y"));
      case 4 -> Sql.of("SELECT id, $ AS x, y" + from, small(likeSubQueries()));
      case 5 -> Sql.of("SELECT id, v" + ALIASES + " AS x, v1 AS y FROM ($) aliased", aliases(from));
      default ->
          Sql.of(
              "SELECT id, $ AS x, $ AS y" + from + "$",
              value("a.x", "a.y"),
              value("a.x", "a.y", "a.id"),
              where(10, "a.x", "a.y"));
    };
  }

  /** A sum of sub-queries that have one correlation, or none, and each their own condition. */
  private Sql likeSubQueries() {
    String from =
        " FROM s0 b WHERE "
            + dice.pick("b.x = a.x", "b.y % 3 = a.y % 3", "b.id < a.id", "true")
            + " AND $";
    return Sql.shrinkingList(
        " + ",
        dice.several(
            4,
            7,
            () -> {
              Sql own = expressions.predicate(scope("b.x", "b.y"), 1).or(Sql.of("true"));
              String call = dice.pick("count", "min", "max", "sum");
              return dice.chance(25)
                  ? Sql.of("CASE WHEN EXISTS (SELECT 1" + from + ") THEN 1 ELSE 0 END", own)
                  : Sql.of(
                      "coalesce((SELECT " + call + "($)" + from + "), 7)",
                      value("b.x", "b.y"),
                      own);
            }));
  }

  private Sql aliases(String from) {
    List<Sql> items = new ArrayList<>(List.of(Sql.of("id, x AS v0")));
    for (int i = 1; i <= ALIASES; i++) {
      String last = "v" + (i - 1);
      Sql choice =
          Sql.of(
              "CASE WHEN " + last + " <> 0 THEN $ + 100 / " + last + " ELSE $ END",
              value(last, "a.y"),
              value(last, "a.id"));
      items.add(Sql.of("$ AS v" + i, small(choice).or(Sql.of(last))));
    }
    return Sql.of("SELECT $" + from + "$", Sql.list(", ", items), where(30, "v" + ALIASES, "v1"));
  }

  /** Keeps most rows, so that some reach the end of the chain. */
  private Sql where(int percent, String... columns) {
    return dice.chance(percent)
        ? Sql.of(" WHERE id % 4 <> 1 OR $", expressions.predicate(scope(columns), 1)).optional()
        : Sql.NOTHING;
  }

  /** Adding the first column keeps the values from becoming constant. */
  private Sql value(String... columns) {
    Sql other = expressions.of(Kind.INT, scope(columns), 2);
    return small(Sql.of("coalesce(" + columns[0] + ", 1) + $", small(other)))
        .or(Sql.of(columns[0]));
  }

  private static Sql small(Sql value) {
    return Sql.of("CAST(($) % 101 AS BIGINT)", value);
  }

  private static Scope scope(String... columns) {
    List<Value> values =
        Stream.of(columns).map(name -> new Value(Sql.of(name), Kind.INT, true)).toList();
    return new Scope(values, List.of(), 0, 0);
  }
}

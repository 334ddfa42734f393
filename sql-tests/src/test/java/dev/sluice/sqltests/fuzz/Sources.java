package dev.sluice.sqltests.fuzz;

import dev.sluice.sqltests.Dice;
import dev.sluice.sqltests.fuzz.Scope.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random FROM clauses, whose largest possible size keeps within the scope's budget. */
final class Sources {
  /**
   * A FROM clause or a part of one.
   *
   * @param rows the most rows that it can have
   * @param identity columns that tell all its rows apart, or none if there are no such
   * @param links the conditions of its comma joins, for the WHERE clause
   */
  record From(Sql sql, List<Value> columns, long rows, List<Sql> identity, List<Sql> links) {}

  private final Dice dice;
  private final Queries queries;
  private final Expressions expressions;
  private final List<DataSet.Table> tables;
  private int aliases;

  Sources(Dice dice, Queries queries, Expressions expressions, DataSet data) {
    this.dice = dice;
    this.queries = queries;
    this.expressions = expressions;
    this.tables = new ArrayList<>(data.tables());
  }

  /** Lets what is generated from now on read a CTE. */
  void add(DataSet.Table table) {
    tables.add(table);
    tables.add(table);
    tables.add(table);
  }

  From from(Scope scope) {
    boolean commas = dice.chance(20);
    From from = item(scope);
    int joins =
        dice.pick(scope.outer().isEmpty() ? List.of(0, 1, 1, 1, 2, 3) : List.of(0, 0, 0, 1));
    for (int i = 0; i < joins && scope.budget() / (from.rows() + 1) >= 4; i++) {
      from = join(from, scope, commas);
    }
    return from;
  }

  private From join(From left, Scope scope, boolean comma) {
    Scope remaining = scope.forEachOf(left.rows() + 1, left.columns());
    boolean lateral = remaining.allowsSubQuery() && dice.chance(12);
    From right =
        lateral ? derived("LATERAL ", remaining.nested()) : item(remaining.withOwn(List.of()));
    if (!lateral && !comma && dice.chance(8) && remaining.budget() / (right.rows() + 1) >= 4) {
      From pair = join(right, remaining.withOwn(List.of()), false);
      right =
          new From(
              Sql.of("($)", pair.sql()).or(right.sql()),
              pair.columns(),
              pair.rows(),
              pair.identity(),
              List.of());
    }
    List<Value> columns = Stream.concat(left.columns().stream(), right.columns().stream()).toList();
    long rows = (left.rows() + 1) * (right.rows() + 1);
    List<Sql> identity =
        left.identity().isEmpty() || right.identity().isEmpty()
            ? List.of()
            : Stream.concat(left.identity().stream(), right.identity().stream()).toList();
    List<Value> partners = right.columns();
    List<Sql> conditions =
        new ArrayList<>(
            dice.several(
                1, dice.chance(15) ? 2 : 1, () -> expressions.link(left.columns(), partners)));
    List<Sql> links = new ArrayList<>(left.links());
    Sql joined;
    if (comma) {
      links.addAll(conditions);
      joined = Sql.of(", $", right.sql());
    } else if (lateral) {
      joined = Sql.of(dice.pick(" JOIN", " LEFT JOIN") + " $ ON true", right.sql());
    } else {
      if (dice.chance(25)) {
        conditions.add(expressions.predicate(scope.forEachOf(rows, columns), 1));
      }
      Sql kind = Sql.of(dice.pick("", "", "", " LEFT", " LEFT", " RIGHT", " FULL")).optional();
      Sql on = Sql.shrinkingList(dice.chance(92) ? " AND " : " OR ", conditions);
      joined = Sql.of("$ JOIN $ ON $", kind, right.sql(), on);
    }
    Sql sql = Sql.of("$$", left.sql(), joined.optional());
    return new From(lateral ? sql : sql.or(right.sql()), columns, rows, identity, links);
  }

  private From item(Scope scope) {
    if (scope.allowsSubQuery() && dice.chance(22)) {
      return derived("", scope.nested());
    }
    List<DataSet.Table> fitting = tables.stream().filter(t -> t.rows() <= scope.budget()).toList();
    DataSet.Table table = fitting.isEmpty() ? tables.get(0) : dice.pick(fitting);
    if (table.rows() < 3 && fitting.size() > 1 && dice.chance(80)) {
      table = dice.pick(fitting);
    }
    String alias = "a" + aliases++;
    List<Value> columns =
        table.columns().stream().map(c -> column(alias, c.name(), c.kind())).toList();
    boolean hasId = table.columns().get(0).name().equals("id");
    List<Sql> identity = hasId ? List.of(columns.get(0).sql()) : List.of();
    return new From(Sql.of(table.name() + " " + alias), columns, table.rows(), identity, List.of());
  }

  private From derived(String prefix, Scope scope) {
    List<Kind> kinds = new ArrayList<>(List.of(Kind.INT));
    kinds.addAll(dice.several(0, 3, () -> Kind.any(dice)));
    Queries.Query query = queries.query(kinds, scope);
    String alias = "a" + aliases++;
    List<Value> columns =
        IntStream.range(0, kinds.size())
            .mapToObj(i -> column(alias, "c" + i, kinds.get(i)))
            .toList();
    Sql sql = Sql.of(prefix + "($) " + alias, query.sql());
    return new From(sql, columns, query.rows(), List.of(), List.of());
  }

  private static Value column(String alias, String name, Kind kind) {
    return new Value(Sql.of(alias + "." + name), kind, true);
  }
}

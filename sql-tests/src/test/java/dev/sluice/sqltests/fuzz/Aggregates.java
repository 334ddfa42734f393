package dev.sluice.sqltests.fuzz;

import dev.sluice.sqltests.Dice;
import java.util.List;

/** Random calls of aggregate and window functions whose results are exact and determined. */
final class Aggregates {
  private final Dice dice;
  private final Expressions expressions;

  Aggregates(Dice dice, Expressions expressions) {
    this.dice = dice;
    this.expressions = expressions;
  }

  /** Uses no outer column, which could make the call an aggregate of the outer query. */
  Sql aggregate(Kind kind, Scope rows) {
    Scope scope = rows.local();
    Sql filter =
        dice.chance(20)
            ? Sql.of(" FILTER (WHERE $)", expressions.predicate(scope, 1)).optional()
            : Sql.NOTHING;
    return call(
        kind, scope, dice.chance(25) ? Sql.of("DISTINCT ").optional() : Sql.NOTHING, filter);
  }

  /**
   * A window function.
   *
   * @param identity columns that tell all rows apart, or none if there are no such
   */
  Sql window(Kind kind, Scope rows, List<Sql> identity) {
    Scope scope = new Scope(rows.own(), rows.outer(), 0, 0);
    Sql partition =
        dice.chance(65)
            ? Sql.of(
                    "PARTITION BY $ ",
                    Sql.shrinkingList(", ", dice.several(1, 2, () -> column(scope))))
                .optional()
            : Sql.NOTHING;
    Sql order = Sql.shrinkingList(", ", dice.several(1, 2, () -> sortKey(column(scope))));
    if (!identity.isEmpty() && dice.chance(50)) {
      return byPosition(
          kind, scope, Sql.of("$ORDER BY $, $", partition, order, Sql.list(", ", identity)));
    }
    if (kind == Kind.INT && dice.chance(30)) {
      return Sql.of(dice.pick("rank", "dense_rank") + "() OVER ($ORDER BY $)", partition, order);
    }
    List<Scope.Value> numbers = Expressions.ofKind(scope.own(), Kind.INT);
    Sql over =
        switch (dice.between(0, numbers.isEmpty() ? 1 : 2)) {
          case 0 -> partition;
          case 1 -> Sql.of("$ORDER BY $", partition, order);
          default ->
              Sql.of("$ORDER BY $ RANGE " + frame(), partition, sortKey(dice.pick(numbers).sql()));
        };
    return call(kind, scope.local(), Sql.NOTHING, Sql.of(" OVER ($)", over));
  }

  Sql sortKey(Sql value) {
    return Sql.of("$" + dice.pick("", "", " DESC", " NULLS FIRST", " DESC NULLS LAST"), value);
  }

  private Sql byPosition(Kind kind, Scope scope, Sql over) {
    if (kind == Kind.INT && dice.chance(30)) {
      return Sql.of(dice.pick("row_number()", "row_number()", "ntile(3)") + " OVER ($)", over);
    }
    Sql value = expressions.of(kind, scope, 1);
    Sql framed = Sql.of(" OVER ($ ROWS " + frame() + ")", over);
    return switch (dice.between(0, 3)) {
      case 0 ->
          Sql.of(
              dice.pick("lag($)", "lead($)", "lag($, 2)", "lead($, 3, " + kind.literal(dice) + ")")
                  + " OVER ($)",
              value,
              over);
      case 1 ->
          Sql.of(
              dice.pick("first_value($)", "last_value($)", "nth_value($, 2)") + "$", value, framed);
      default -> call(kind, scope.local(), Sql.NOTHING, framed);
    };
  }

  private String frame() {
    if (dice.chance(15)) {
      return dice.pick(
          "BETWEEN 3 PRECEDING AND 1 PRECEDING", "BETWEEN 1 FOLLOWING AND 4 FOLLOWING");
    }
    return "BETWEEN %s AND %s"
        .formatted(
            dice.pick("UNBOUNDED PRECEDING", "2 PRECEDING", "CURRENT ROW"),
            dice.pick("UNBOUNDED FOLLOWING", "1 FOLLOWING", "CURRENT ROW"));
  }

  private Sql call(Kind kind, Scope scope, Sql distinct, Sql suffix) {
    Sql value = expressions.of(kind, scope, 1);
    if (kind == Kind.INT && dice.chance(55)) {
      return switch (dice.between(0, 4)) {
        case 0, 1 -> Sql.of("count(*)$", suffix);
        case 2, 3 -> Sql.of("count($$)$", distinct, column(scope), suffix);
        // Rounded away from the values at which the last bit of an average would matter.
        default ->
            Sql.of("CAST(floor(avg($$)$ * 4 + 0.0000123) AS BIGINT)", distinct, value, suffix);
      };
    }
    String function =
        switch (kind) {
          case INT, DECIMAL, DOUBLE -> dice.pick("sum", "sum", "min", "max");
          case BOOLEAN -> dice.pick("bool_and", "bool_or", "min", "max");
          default -> dice.pick("min", "max");
        };
    return Sql.of(function + "($$)$", distinct, value, suffix);
  }

  private Sql column(Scope scope) {
    return dice.pick(scope.own()).sql();
  }
}

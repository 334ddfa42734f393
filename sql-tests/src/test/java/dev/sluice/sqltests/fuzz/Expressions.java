package dev.sluice.sqltests.fuzz;

import dev.sluice.sqltests.Dice;
import dev.sluice.sqltests.fuzz.Scope.Value;
import java.util.List;

/** Random scalar expressions that mean the same to both engines. */
final class Expressions {
  private static final List<String> COMPARISONS = List.of("=", "<>", "<>", "<", "<=", ">", ">=");

  private final Dice dice;
  private final Queries queries;

  Expressions(Dice dice, Queries queries) {
    this.dice = dice;
    this.queries = queries;
  }

  /** An expression of the kind, nested at most {@code size} deep. */
  Sql of(Kind kind, Scope scope, int size) {
    if (size == 0 || dice.chance(kind == Kind.BOOLEAN ? 5 : 50)) {
      return leaf(kind, scope);
    }
    Sql simplest = leaf(kind, scope);
    if (kind == Kind.BOOLEAN) {
      return predicate(scope, size).or(Sql.of("true"), simplest);
    }
    if (scope.allowsSubQuery() && dice.chance(25)) {
      return Sql.of("($)", queries.scalar(kind, scope.nested())).or(simplest);
    }
    Sql a = of(kind, scope, size - 1);
    Sql b = of(kind, scope, size - 1);
    Sql whole =
        switch (dice.between(0, 6)) {
          case 0 -> Sql.of("CASE WHEN $ THEN $ ELSE $ END", predicate(scope, size - 1), a, b);
          case 1 -> Sql.of("CASE WHEN $ THEN $ END", predicate(scope, size - 1), a);
          case 2 -> Sql.of(dice.pick("coalesce($, $)", "coalesce($, $)", "nullif($, $)"), a, b);
          default -> operation(kind, a, b, scope);
        };
    return whole.or(simplest, a, b);
  }

  /** The kind of something that the scope has. */
  Kind kindIn(Scope scope) {
    return scope.own().isEmpty() ? Kind.INT : dice.pick(scope.own()).kind();
  }

  /** A comparison of a value from each list, mostly for equality. */
  Sql link(List<Value> left, List<Value> right) {
    for (int attempt = 0; attempt < 8 && !left.isEmpty(); attempt++) {
      Value a =
          dice.chance(40)
              ? left.get(dice.between(0, Math.min(1, left.size() - 1)))
              : dice.pick(left);
      List<Value> partners = ofKind(right, a.kind().comparable(dice));
      if (!partners.isEmpty()) {
        String operator =
            dice.chance(70)
                ? "="
                : dice.chance(35) ? "IS NOT DISTINCT FROM" : dice.pick(COMPARISONS);
        Sql first = a.kind() == Kind.INT && dice.chance(15) ? Sql.of("$ % 3", a.sql()) : a.sql();
        return Sql.of("($ " + operator + " $)", first, dice.pick(partners).sql())
            .or(Sql.of("true"));
      }
    }
    return Sql.of("true");
  }

  Sql predicate(Scope scope, int size) {
    if (size > 0 && dice.chance(35)) {
      Sql a = predicate(scope, size - 1);
      Sql b = predicate(scope, size - 1);
      return switch (dice.between(0, 7)) {
        case 0, 1 -> Sql.of("($ AND $)", a, b).or(a, b);
        case 2, 3, 4 -> Sql.of("($ OR $)", a, b).or(a, b);
        case 5 -> Sql.of("(($ AND $) OR ($ AND $))", a, b, a, predicate(scope, 0)).or(a, b);
        case 6 -> Sql.of("(NOT $)", a).or(a);
        default ->
            Sql.of("($ IS " + dice.pick("TRUE", "NOT TRUE", "FALSE", "NOT FALSE", "NULL") + ")", a)
                .or(a);
      };
    }
    Kind kind = kindIn(scope);
    Sql a = of(kind, scope, Math.max(0, size - 1));
    if (scope.allowsSubQuery() && dice.chance(35)) {
      return subQueryTest(a, kind.comparable(dice), scope).or(Sql.of("true"));
    }
    String not = dice.pick("", "NOT ");
    return switch (dice.between(0, 11)) {
      case 0, 1 -> Sql.of("($ IS " + dice.pick("", "NOT ", "NOT ") + "NULL)", a);
      case 2 ->
          Sql.of(
              "($ " + not + "IN ($))",
              a,
              Sql.shrinkingList(", ", dice.several(1, 5, () -> literal(kind))));
      case 3 -> Sql.of("($ " + not + "BETWEEN $ AND $)", a, literal(kind), leaf(kind, scope));
      case 4 -> Sql.of("($ IS " + not + "DISTINCT FROM $)", a, leaf(kind, scope));
      case 5 ->
          kind == Kind.TEXT
              ? Sql.of("($ " + not + "LIKE " + dice.pick("'a%'", "'%1'", "'_'", "'%o%t%'") + ")", a)
              : compare(a, leaf(kind, scope));
      case 6, 7, 8 -> compare(a, literal(kind.comparable(dice)));
      default -> compare(a, of(kind.comparable(dice), scope, size));
    };
  }

  private Sql compare(Sql a, Sql b) {
    return Sql.of("($ " + dice.pick(COMPARISONS) + " $)", a, b);
  }

  private Sql subQueryTest(Sql value, Kind kind, Scope scope) {
    String not = dice.pick("", "NOT ");
    int form = dice.between(0, 9);
    if (form < 2) {
      return compare(value, Sql.of("($)", queries.scalar(kind, scope.nested())));
    }
    Sql rows = queries.query(List.of(kind), scope.nested()).sql();
    if (form < 5) {
      return Sql.of("(" + not + "EXISTS ($))", rows);
    }
    String test = form < 8 ? not + "IN" : dice.pick(COMPARISONS) + dice.pick(" ANY", " ALL");
    return Sql.of("($ " + test + " ($))", value, rows);
  }

  private Sql operation(Kind kind, Sql a, Sql b, Scope scope) {
    return switch (kind) {
      case INT ->
          switch (dice.between(0, 6)) {
            case 0, 1 -> Sql.of(dice.pick("($ + $)", "($ - $)"), a, b);
            case 2 -> Sql.of("(($ % 10) * ($ % 10))", a, b);
            case 3 -> Sql.of(dice.pick("($ % 3)", "(CAST($ AS BIGINT) / 2)", "abs($)", "(- $)"), a);
            // Without the casts, dividing a sum would truncate in DuckDB alone.
            case 4 ->
                Sql.of("CASE WHEN $ <> 0 THEN CAST($ AS BIGINT) / CAST($ AS BIGINT) END", b, a, b);
            case 5 -> Sql.of("length($)", leaf(Kind.TEXT, scope));
            default -> Sql.of("CAST(extract(month FROM $) AS INTEGER)", leaf(Kind.DATE, scope));
          };
      case DECIMAL -> Sql.of(dice.pick("($ + $)", "($ - $)", "greatest($, $)"), a, b);
      case DOUBLE -> Sql.of(dice.pick("($ + $)", "($ - $)", "least($, $)"), a, b);
      case TEXT ->
          dice.chance(25)
              ? Sql.of("CAST($ AS VARCHAR)", leaf(Kind.INT, scope))
              : dice.chance(40)
                  ? Sql.of("($ || $)", a, b)
                  : Sql.of(dice.pick("upper($)", "substring($, 2, 9)", "trim($)"), a);
      default -> a;
    };
  }

  private Sql leaf(Kind kind, Scope scope) {
    List<Value> own = ofKind(scope.own(), kind);
    List<Value> outer = ofKind(scope.outer(), kind);
    if (!outer.isEmpty() && dice.chance(own.isEmpty() ? 60 : 15)) {
      return dice.pick(outer).sql();
    }
    return own.isEmpty() || dice.chance(8) ? literal(kind) : dice.pick(own).sql();
  }

  private Sql literal(Kind kind) {
    return Sql.of(dice.chance(5) ? kind.nullLiteral() : kind.literal(dice));
  }

  static List<Value> ofKind(List<Value> values, Kind kind) {
    return values.stream().filter(value -> value.kind() == kind).toList();
  }
}

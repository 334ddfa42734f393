package dev.sluice.sqltests.postgres;

import dev.sluice.sqltests.Dice;
import dev.sluice.sqltests.postgres.Comparison.Engines;
import dev.sluice.sqltests.postgres.Engine.Shape;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Compares Sluice with PostgreSQL on random expressions. A seed decides a table and the expressions
 * on it. {@code docs/conformance.md} tells how to run it.
 */
final class ExpressionFuzzer {
  static final int TERMS_PER_SEED = 200;

  private static final int TERMS_PER_STATEMENT = 10;

  /** A term, PostgreSQL's value for each key, and the keys for which that is no error. */
  private record Case(Term term, Map<Integer, Value> expected, List<Integer> sound) {
    /** The term for a statement that reads every row. */
    Term guarded(Shape shape) {
      return shape.onlyFor(sound, term);
    }

    boolean canShareStatement(Shape shape) {
      return sound.size() == expected.size()
          || (!sound.isEmpty() && !shape.isGrouped() && !shape.isLayered() && term.isScalar());
    }
  }

  private final Engines engines;
  private final List<Form> forms;
  private final Map<Difference, Integer> excused = new EnumMap<>(Difference.class);
  private final Map<String, String> faults = new LinkedHashMap<>();
  private long seed;
  private int terms;
  private int faultyTerms;
  private long values;
  private long errors;

  ExpressionFuzzer(Engines engines, List<Form> forms) {
    this.engines = engines;
    this.forms = forms;
  }

  void run(long seed) throws SQLException {
    this.seed = seed;
    Dice dice = new Dice(seed);
    createTable(dice);
    engines.sluice().execute("SET batchRows = " + dice.pick("2", "1024"));
    Terms source = new Terms(dice, forms);
    for (int done = 0; done < TERMS_PER_SEED; done += TERMS_PER_STATEMENT) {
      Shape shape = new Shape(dice.chance(20), dice.chance(25));
      check(
          Stream.generate(() -> source.next(shape.isGrouped())).limit(TERMS_PER_STATEMENT).toList(),
          shape);
    }
  }

  /** One report for each form and symptom. */
  List<String> faults() {
    return List.copyOf(faults.values());
  }

  String summary() {
    StringJoiner lines = new StringJoiner(System.lineSeparator());
    lines.add(
        "%,d expressions, %,d with a fault; %,d values and %,d errors agree. Expressions excused:"
            .formatted(terms, faultyTerms, values, errors));
    for (Difference difference : Difference.values()) {
      lines.add("%,8d %s".formatted(excused.getOrDefault(difference, 0), difference));
    }
    return lines.toString();
  }

  private void createTable(Dice dice) throws SQLException {
    StringJoiner rows = new StringJoiner(" UNION ALL ");
    for (int id = 0; id < Engine.ROWS; id++) {
      StringJoiner row = new StringJoiner(", ");
      row.add("SELECT %d AS id, %d AS g".formatted(id, id % Engine.GROUPS));
      for (Kind kind : Kind.values()) {
        for (String column : kind.type().isEmpty() ? List.<String>of() : kind.columns()) {
          row.add("CAST(%s AS %s) AS %s".formatted(kind.literal(dice), kind.type(), column));
        }
      }
      rows.add(row.toString());
    }
    for (Engine engine : List.of(engines.sluice(), engines.postgres())) {
      engine.execute("DROP TABLE IF EXISTS t");
      engine.execute("CREATE TABLE t AS " + rows);
    }
  }

  /** PostgreSQL goes first, so that Sluice can take the rows without errors in one statement. */
  void check(List<Term> batch, Shape shape) {
    List<Case> shared = new ArrayList<>();
    for (Term term : batch) {
      var expected = engines.postgres().each(Difference.respell(term), shape, shape.keys());
      List<Integer> sound = shape.keys().stream().filter(k -> !expected.get(k).isError()).toList();
      Case next = new Case(term, expected, sound);
      if (next.canShareStatement(shape)) {
        shared.add(next);
      } else {
        checkAlone(next, shape);
      }
    }
    Map<Integer, List<Value>> rows;
    try {
      List<Term> guarded = shared.stream().map(each -> each.guarded(shape)).toList();
      rows = engines.sluice().together(guarded, shape, shape.keys());
    } catch (SQLException e) {
      checkApart(shared, shape, e);
      return;
    }
    for (int i = 0; i < shared.size(); i++) {
      Map<Integer, Value> actual = new TreeMap<>();
      for (int key : shared.get(i).sound()) {
        actual.put(key, rows.get(key).get(i));
      }
      judge(shared.get(i), shape, actual);
    }
  }

  /** An error of the shared statement must come from one of its terms alone. */
  private void checkApart(List<Case> cases, Shape shape, SQLException failure) {
    boolean isExplained = false;
    for (Case each : cases) {
      isExplained |= checkAlone(each, shape);
    }
    if (!isExplained) {
      String sql =
          shape.statement(cases.stream().map(each -> each.guarded(shape)).toList(), shape.keys());
      faults.putIfAbsent(
          "together " + failure.getSQLState(),
          "Seed %d: only together: %s%n  Sluice: %s".formatted(seed, sql, Value.of(failure)));
    }
  }

  /** Returns whether Sluice failed where PostgreSQL did not. */
  private boolean checkAlone(Case next, Shape shape) {
    Map<Integer, Value> actual =
        next.sound().isEmpty() ? Map.of() : engines.sluice().each(next.term(), shape, next.sound());
    judge(next, shape, new TreeMap<>(actual));
    return actual.values().stream().anyMatch(Value::isError);
  }

  /** Of the rows for which PostgreSQL has the same error, Sluice is asked for the first. */
  private void judge(Case next, Shape shape, Map<Integer, Value> actual) {
    Set<String> messages = new HashSet<>();
    next.expected()
        .forEach(
            (key, expected) -> {
              if (expected.isError() && messages.add(expected.text())) {
                actual.put(key, engines.sluice().at(next.term(), shape, key));
              }
            });
    Set<Difference> differences = respellingsThatMatter(next, shape);
    terms++;
    for (int key : actual.keySet()) {
      var both =
          new Comparison(
              engines, next.term(), shape, key, actual.get(key), next.expected().get(key));
      if (both.sluice().agreesWith(both.postgres())) {
        errors += both.sluice().isError() ? 1 : 0;
        values += both.sluice().isError() ? 0 : 1;
      } else if (!excuse(both, differences)) {
        faultyTerms++;
        return;
      }
    }
    differences.forEach(difference -> excused.merge(difference, 1, Integer::sum));
  }

  private boolean excuse(Comparison whole, Set<Difference> differences) {
    var difference = Difference.inLastDigits(whole);
    if (difference.isEmpty()) {
      Comparison cause = whole.cause();
      difference = Difference.explaining(cause);
      if (difference.isEmpty()) {
        faults.computeIfAbsent(
            cause.term().form().text() + cause.sluice().state() + "/" + cause.postgres().state(),
            symptom -> "Seed " + seed + ": " + cause);
      }
    }
    difference.ifPresent(differences::add);
    return difference.isPresent();
  }

  /** Those without which PostgreSQL would have answered otherwise. */
  private Set<Difference> respellingsThatMatter(Case next, Shape shape) {
    Set<Difference> found = EnumSet.noneOf(Difference.class);
    for (Difference difference : Difference.values()) {
      EnumSet<Difference> one = EnumSet.of(difference);
      if (!Difference.respell(next.term(), one).equals(next.term())) {
        Term without = Difference.respell(next.term(), EnumSet.complementOf(one));
        var plain = engines.postgres().each(without, shape, shape.keys());
        if (shape.keys().stream().anyMatch(k -> !plain.get(k).agreesWith(next.expected().get(k)))) {
          found.add(difference);
        }
      }
    }
    return found;
  }
}

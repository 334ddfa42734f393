package dev.sluice.sqltests.postgres;

import dev.sluice.sqltests.postgres.Engine.Shape;
import dev.sluice.sqltests.postgres.Form.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A term, a row or group, and the two engines' values for it. */
record Comparison(Engines engines, Term term, Shape shape, int key, Value sluice, Value postgres) {
  /** The two engines. PostgreSQL gets each term as {@link Difference#respell} writes it. */
  record Engines(Engine sluice, Engine postgres) {}

  /** An operand's values, for one of the rows that the term reads. */
  List<Comparison> operands() {
    Shape inner = shape.within(term.form());
    Role role = term.form().role();
    // With a window, any row may have caused an error.
    boolean isShared = term.has(Role.WINDOW) && (sluice.isError() || postgres.isError());
    List<Integer> keys =
        inner.keys().stream()
            .filter(
                each ->
                    switch (role) {
                      case SCALAR, LAZY, EXAMPLE -> each == key || isShared;
                      case AGGREGATE -> each % Engine.GROUPS == key;
                      case WINDOW, SUBQUERY -> true;
                    })
            .toList();
    List<Comparison> operands = new ArrayList<>();
    for (Term operand : term.operands()) {
      var ours = engines.sluice().each(operand, inner, keys);
      var theirs = engines.postgres().each(Difference.respell(operand), inner, keys);
      keys.forEach(
          k ->
              operands.add(new Comparison(engines, operand, inner, k, ours.get(k), theirs.get(k))));
    }
    return operands;
  }

  /** Shrinks to the innermost part that differs by more than rounding. */
  Comparison cause() {
    Optional<Comparison> inner =
        operands().stream()
            .filter(operand -> !operand.sluice.agreesWith(operand.postgres))
            .filter(operand -> Difference.inLastDigits(operand).isEmpty())
            .findFirst();
    return inner.isPresent() ? inner.get().cause() : this;
  }

  /** What PostgreSQL makes of another term, for the same row. */
  Value postgresFor(Term other) {
    return engines.postgres().at(Difference.respell(other), shape, key);
  }

  /**
   * Whether some of the given numeric operands are written differently by the engines, and
   * PostgreSQL agrees once it has them as Sluice writes them.
   */
  boolean followsFrom(Predicate<Comparison> which) {
    Term changed = term;
    for (Comparison operand : operands()) {
      if (operand.key == key
          && operand.sluice.isNumber()
          && !operand.isSameText()
          && which.test(operand)) {
        String type = operand.sluice.isFloat() ? "float8" : "numeric";
        Term literal = Term.leaf(Kind.NUMBER, "'" + operand.sluice.text() + "'::" + type);
        changed = changed.replace(operand.term, literal);
      }
    }
    return changed != term && postgresFor(changed).agreesWith(sluice);
  }

  /** Whether a condition on Sluice's text and then PostgreSQL's is true in PostgreSQL. */
  boolean holds(String condition) {
    String sql = condition.formatted(sluice.text(), postgres.text());
    return engines.postgres().firstValue("SELECT " + sql).matches("true");
  }

  /** Whether another term fails for this row or, since a window is computed for all, for any. */
  boolean failsInPostgres(Term other) {
    List<Integer> keys = other.has(Role.WINDOW) ? shape.keys() : List.of(key);
    return engines.postgres().each(Difference.respell(other), shape, keys).values().stream()
        .anyMatch(Value::isDataError);
  }

  /** The distance between two numbers. */
  double error() {
    return sluice.number().subtract(postgres.number()).abs().doubleValue();
  }

  boolean isSameText() {
    return sluice.toString().equals(postgres.toString());
  }

  boolean hasOperand(String regex) {
    return anyOperand(operand -> operand.sluice.matches(regex));
  }

  /** Whether the term's form has a match. */
  boolean is(String regex) {
    return term.form().matches(regex);
  }

  boolean isExample() {
    return term.form().role() == Role.EXAMPLE;
  }

  boolean anyOperand(Predicate<Comparison> test) {
    return operands().stream().anyMatch(test);
  }

  @Override
  public String toString() {
    return "%s%n  Sluice: %s%n  PostgreSQL: %s%n  Operands: %s"
        .formatted(
            shape.statement(List.of(term), List.of(key)),
            sluice,
            postgres,
            operands().stream().map(Comparison::brief).collect(Collectors.joining(", ")));
  }

  private String brief() {
    return isSameText() ? "" + sluice : sluice + " or " + postgres;
  }
}

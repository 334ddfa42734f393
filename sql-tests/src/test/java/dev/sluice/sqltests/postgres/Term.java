package dev.sluice.sqltests.postgres;

import dev.sluice.sqltests.postgres.Form.Role;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** An expression: a form whose choices are made, and its operands. */
record Term(Form form, List<Term> operands) {
  /** A column or a literal. */
  static Term leaf(Kind kind, String text) {
    return new Term(new Form(Role.SCALAR, kind, text), List.of());
  }

  /** This term and all within it. */
  Stream<Term> parts() {
    return Stream.concat(Stream.of(this), operands.stream().flatMap(Term::parts));
  }

  boolean has(Role role) {
    return parts().anyMatch(part -> part.form.role() == role);
  }

  /** Whether the value of a row depends on no other row. */
  boolean isScalar() {
    return !has(Role.AGGREGATE) && !has(Role.WINDOW) && !has(Role.SUBQUERY);
  }

  Term withForms(UnaryOperator<Form> change) {
    return new Term(
        operands.isEmpty() ? form : change.apply(form),
        operands.stream().map(o -> o.withForms(change)).toList());
  }

  /** As the operand of a text with one hole. */
  Term within(String text) {
    return new Term(new Form(Role.SCALAR, form.result(), text), List.of(this));
  }

  /** With another term in the place of that very part. */
  Term replace(Term part, Term other) {
    return this == part
        ? other
        : new Term(form, operands.stream().map(o -> o.replace(part, other)).toList());
  }

  @Override
  public String toString() {
    return form.fill(operands.stream().map(Term::toString).toList());
  }
}

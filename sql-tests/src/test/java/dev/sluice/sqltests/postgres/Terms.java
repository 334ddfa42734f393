package dev.sluice.sqltests.postgres;

import dev.sluice.sqltests.Dice;
import dev.sluice.sqltests.postgres.Form.Role;
import java.util.List;
import java.util.regex.Matcher;

/** Draws random, well-typed expressions. */
final class Terms {
  /** Where a term stands: whether it is about a group, and what it may hold. */
  private record Place(boolean isGrouped, boolean allowsWindow, int percentOfLiterals) {}

  private final Dice dice;
  private final List<Form> forms;

  Terms(Dice dice, List<Form> forms) {
    this.dice = dice;
    this.forms = forms;
  }

  /** Some terms are all literals, for the planner to fold. */
  Term next(boolean isGrouped) {
    Place place =
        new Place(isGrouped, dice.chance(isGrouped ? 40 : 10), dice.chance(12) ? 100 : 25);
    // Numbers are where a result's type matters most.
    Kind kind = dice.chance(isGrouped ? 50 : 10) ? Kind.NUMBER : dice.pick(forms).result();
    return call(kind, place, dice.between(1, 4));
  }

  private Term operand(Kind kind, Place place, int depth) {
    if (place.isGrouped() && (depth <= 0 || dice.chance(40))) {
      List<Form> aggregates = fitting(kind, Role.AGGREGATE);
      return aggregates.isEmpty() || dice.chance(25)
          ? literal(kind)
          : apply(dice.pick(aggregates), place, depth);
    }
    boolean isLeaf = !place.isGrouped() && (depth <= 0 || dice.chance(35));
    return isLeaf ? leaf(kind, place) : call(kind, place, depth);
  }

  private Term call(Kind kind, Place place, int depth) {
    Role role = dice.chance(12) ? Role.LAZY : dice.chance(1) ? Role.SUBQUERY : Role.SCALAR;
    List<Form> fitting =
        fitting(kind, place.allowsWindow() && dice.chance(35) ? Role.WINDOW : role);
    return fitting.isEmpty() ? operand(kind, place, 0) : apply(dice.pick(fitting), place, depth);
  }

  private Term apply(Form drawn, Place place, int depth) {
    String text = drawn.text();
    while (Form.CHOICE.matcher(text).find()) {
      text =
          Form.CHOICE
              .matcher(text)
              .replaceAll(c -> Matcher.quoteReplacement(dice.pick(c.group(1).split(";", -1))));
    }
    Form form = drawn.withText(text);
    Place inner =
        switch (form.role()) {
          case SCALAR, LAZY, EXAMPLE -> place;
          case AGGREGATE -> new Place(false, false, 5);
          case WINDOW -> new Place(place.isGrouped(), false, 5);
          case SUBQUERY -> new Place(true, false, 5);
        };
    return new Term(form, form.holes().stream().map(k -> operand(k, inner, depth - 1)).toList());
  }

  private List<Form> fitting(Kind kind, Role role) {
    return forms.stream().filter(f -> f.role() == role && kind.takes(f.result())).toList();
  }

  private Term leaf(Kind kind, Place place) {
    Kind stored = stored(kind);
    return dice.chance(place.percentOfLiterals())
        ? literal(kind)
        : Term.leaf(stored, dice.pick(stored.columns()));
  }

  private Term literal(Kind kind) {
    Kind stored = stored(kind);
    return Term.leaf(stored, stored.literal(dice));
  }

  private Kind stored(Kind kind) {
    return !kind.type().isEmpty() && dice.chance(kind == Kind.TEXT ? 80 : 30)
        ? kind
        : dice.pick(kind.stored());
  }
}

package dev.sluice.sqltests.postgres;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How a {@link Difference} is recognised, in one of three ways.
 *
 * @param replacements what to change in a form's text before PostgreSQL gets it
 * @param functions the definitions of what those call
 * @param inexact the forms whose values may be off, and by what share
 * @param test holds for the innermost part that differs
 */
record Excuse(
    List<Map.Entry<Pattern, String>> replacements,
    List<String> functions,
    Map<String, Double> inexact,
    Predicate<Comparison> test) {
  private static final Excuse NONE = new Excuse(List.of(), List.of(), Map.of(), both -> false);

  static Excuse respelling(String regex, String replacement) {
    return NONE.and(regex, replacement);
  }

  static Excuse rounding(String regex, double share) {
    return new Excuse(List.of(), List.of(), Map.of(regex, share), NONE.test);
  }

  static Excuse where(Predicate<Comparison> test) {
    return new Excuse(List.of(), List.of(), Map.of(), test);
  }

  Excuse and(String regex, String replacement) {
    var more = Stream.of(Map.entry(Pattern.compile(regex), replacement));
    return new Excuse(
        Stream.concat(replacements.stream(), more).toList(), functions, inexact, test);
  }

  Excuse or(Predicate<Comparison> other) {
    return new Excuse(replacements, functions, inexact, test.or(other));
  }

  Excuse using(String... definitions) {
    return new Excuse(replacements, List.of(definitions), inexact, test);
  }

  String respell(String form) {
    String text = form;
    for (var replacement : replacements) {
      text = replacement.getKey().matcher(text).replaceAll(replacement.getValue());
    }
    return text;
  }

  /** The parts of a term that may be off, and by what share. */
  Map<Term, Double> play(Term term) {
    Map<Term, Double> parts = new IdentityHashMap<>();
    inexact.forEach(
        (regex, share) ->
            term.parts()
                .filter(
                    part -> Kind.NUMBER.takes(part.form().result()) && part.form().matches(regex))
                .forEach(part -> parts.put(part, share)));
    return parts;
  }
}

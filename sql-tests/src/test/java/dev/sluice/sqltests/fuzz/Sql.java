package dev.sluice.sqltests.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A piece of SQL that knows how it could be simpler.
 *
 * @param template text with a {@code $} for each part
 * @param simpler what may stand in its place
 */
record Sql(String template, List<Sql> parts, List<Sql> simpler) {
  static final Sql NOTHING = of("");

  static Sql of(String template, Sql... parts) {
    return new Sql(template, List.of(parts), List.of());
  }

  static Sql list(String separator, List<Sql> parts) {
    return new Sql(
        String.join(separator, Collections.nCopies(parts.size(), "$")), parts, List.of());
  }

  /** A list of which all but the first part may be dropped. */
  static Sql shrinkingList(String separator, List<Sql> parts) {
    List<Sql> all = new ArrayList<>(parts.subList(0, 1));
    parts.stream().skip(1).forEach(part -> all.add(of(separator + "$", part).optional()));
    return list("", all);
  }

  Sql or(Sql... replacements) {
    return new Sql(
        template, parts, Stream.concat(Stream.of(replacements), simpler.stream()).toList());
  }

  Sql optional() {
    return or(NOTHING);
  }

  /** Each text that one replacement gives, the outermost first. */
  List<Sql> shrunk() {
    List<Sql> candidates = new ArrayList<>(simpler);
    for (int i = 0; i < parts.size(); i++) {
      for (Sql part : parts.get(i).shrunk()) {
        List<Sql> changed = new ArrayList<>(parts);
        changed.set(i, part);
        candidates.add(new Sql(template, changed, simpler));
      }
    }
    return candidates;
  }

  /** Shrinks for as long as {@code fails} holds, trying at most {@code tries} texts. */
  Sql shrink(Predicate<String> fails, int tries) {
    Sql smallest = this;
    Set<String> tried = new HashSet<>();
    for (boolean progress = true; progress; ) {
      progress = false;
      int length = smallest.toString().length();
      for (Sql candidate : smallest.shrunk()) {
        String text = candidate.toString();
        if (text.length() < length && tried.size() < tries && tried.add(text) && fails.test(text)) {
          smallest = candidate;
          progress = true;
          break;
        }
      }
    }
    return smallest;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    appendTo(text);
    return text.toString();
  }

  private void appendTo(StringBuilder text) {
    int from = 0;
    for (Sql part : parts) {
      int hole = template.indexOf('$', from);
      text.append(template, from, hole);
      part.appendTo(text);
      from = hole + 1;
    }
    text.append(template, from, template.length());
  }
}

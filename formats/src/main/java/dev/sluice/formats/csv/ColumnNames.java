package dev.sluice.formats.csv;

import dev.sluice.formats.file.ColumnRules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes the cells of a header usable as names. */
final class ColumnNames {
  private static final Pattern ODD_SPACE = Pattern.compile("[\\u00A0\\uFEFF\\u200B]|\\R");

  private ColumnNames() {}

  /**
   * Trims names, calls the nameless {@code column1}, {@code column2} and so on by position, and
   * numbers repeats: {@code a, A, a} becomes {@code a, A_2, a_3}.
   */
  static ColumnRules.Names of(List<String> cells) {
    List<String> wanted = new ArrayList<>();
    for (String cell : cells) {
      String name = trim(cell);
      wanted.add(name.isEmpty() ? ColumnRules.unnamed(wanted.size()) : name);
    }
    Set<String> taken =
        wanted.stream().map(ColumnRules::key).collect(Collectors.toCollection(HashSet::new));
    Map<String, Integer> uses = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (String name : wanted) {
      int use = uses.merge(ColumnRules.key(name), 1, Integer::sum);
      while (use > 1 && !taken.add(ColumnRules.key(name + "_" + use))) {
        use++;
      }
      names.add(use == 1 ? name : name + "_" + use);
    }
    return new ColumnRules.Names(wanted, names);
  }

  static String trim(String cell) {
    return ODD_SPACE.matcher(cell).replaceAll(" ").strip();
  }
}

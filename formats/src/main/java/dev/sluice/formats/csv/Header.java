package dev.sluice.formats.csv;

import dev.sluice.formats.file.Columns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides whether a table's first row names its columns, and makes the names usable. */
final class Header {
  private static final String YEAR = "(19|20)\\d\\d";

  private Header() {}

  /**
   * The first row is data if it has a number, a date or the like where the other rows do, and
   * nowhere has text where they do not. A table of nothing but text is taken to have a header.
   */
  static boolean isPresent(List<String> cells, RangeProfile first, RangeProfile rest) {
    boolean alike = false;
    for (int c = 0; c < cells.size(); c++) {
      ColumnProfile cell = first.columns().get(c);
      ColumnProfile below = rest.columns().get(c);
      if (cell.hasValues() && below.isTyped() && !cell.sharesSpellingWith(below)) {
        return true;
      }
      alike |= cell.isTyped() && cell.sharesSpellingWith(below);
    }
    return !alike || endsWithYears(cells);
  }

  /**
   * Trims names, calls the nameless {@code column1}, {@code column2} and so on by position, and
   * numbers repeats: {@code a, A, a} becomes {@code a, A_2, a_3}.
   */
  static List<String> names(List<String> cells) {
    List<String> wanted = new ArrayList<>();
    for (String cell : cells) {
      String name = cell.replaceAll("[\\u00A0\\uFEFF\\u200B]|\\R", " ").strip();
      wanted.add(name.isEmpty() ? Columns.unnamed(wanted.size()) : name);
    }
    Set<String> taken =
        wanted.stream().map(Header::key).collect(Collectors.toCollection(HashSet::new));
    Map<String, Integer> uses = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (String name : wanted) {
      int use = uses.merge(key(name), 1, Integer::sum);
      while (use > 1 && !taken.add(key(name + "_" + use))) {
        use++;
      }
      names.add(use == 1 ? name : name + "_" + use);
    }
    return names;
  }

  /** Whether the row is like {@code country, 2022, 2023}: text, then consecutive years. */
  private static boolean endsWithYears(List<String> cells) {
    List<String> years = cells.stream().dropWhile(cell -> !cell.matches(YEAR)).toList();
    return years.size() >= 2
        && cells.get(0).matches("\\D*")
        && years.stream().allMatch(cell -> cell.matches(YEAR))
        && IntStream.range(1, years.size())
            .allMatch(i -> Integer.parseInt(years.get(i)) == Integer.parseInt(years.get(0)) + i);
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}

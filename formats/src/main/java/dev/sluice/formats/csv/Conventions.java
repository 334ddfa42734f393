package dev.sluice.formats.csv;

import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What all files of a table show of how numbers and dates are written, for those that are unclear.
 */
final class Conventions {
  private final Map<String, ColumnProfile> columns = new HashMap<>();
  private final Map<String, Set<Spelling>> notationsByColumn = new HashMap<>();
  private final Map<Integer, Set<Spelling>> notationsByDelimiter = new HashMap<>();
  private boolean contradicted;

  /** Takes in a file, whose columns are known by their keys. */
  void add(CsvLayout layout, List<String> keys, List<ColumnProfile> profiles) {
    for (int c = 0; c < keys.size(); c++) {
      ColumnProfile profile = profiles.get(c);
      columns.computeIfAbsent(keys.get(c), k -> new ColumnProfile(layout.options())).merge(profile);
      Spelling proven = profile.provenNotation();
      if (proven != null) {
        contradicted |= addTo(notationsByColumn, keys.get(c), proven) > 1;
        addTo(notationsByDelimiter, layout.dialect().delimiter(), proven);
      }
    }
  }

  /** A column's profile over all files. */
  ColumnProfile column(String key) {
    return Objects.requireNonNull(columns.get(key));
  }

  /** Whether the files come from writers with different decimal marks. */
  boolean areMixed() {
    Collection<Set<Spelling>> shown = notationsByDelimiter.values();
    return contradicted
        || (shown.contains(Set.of(Spelling.DECIMAL_POINT))
            && shown.contains(Set.of(Spelling.DECIMAL_COMMA)));
  }

  /** The notations that some fractions can only be in, in the files that have this delimiter. */
  Set<Spelling> notations(int delimiter) {
    return notationsByDelimiter.getOrDefault(delimiter, Set.of());
  }

  private static <K> int addTo(Map<K, Set<Spelling>> sets, K key, Spelling notation) {
    Set<Spelling> set = sets.computeIfAbsent(key, k -> EnumSet.noneOf(Spelling.class));
    set.add(notation);
    return set.size();
  }
}

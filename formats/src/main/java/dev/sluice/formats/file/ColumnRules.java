package dev.sluice.formats.file;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Rules about columns that hold for every format. */
public final class ColumnRules {
  /** A file's column names as it has them, and as they were made to differ. */
  public record Names(List<String> stored, List<String> distinct) {}

  private ColumnRules() {}

  /** What two names have in common if SQL takes them for the same. */
  public static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** The name of a column that has none, by its position from 0. */
  public static String unnamed(int position) {
    return "column" + (position + 1);
  }

  /** The same fields with names that differ: {@code a, A, a} become {@code a, A_1, a_2}. */
  public static List<Field> distinct(List<Field> fields) {
    Set<String> given = new HashSet<>();
    fields.forEach(field -> given.add(key(field.name())));
    Map<String, Integer> repeats = new HashMap<>();
    List<Field> distinct = new ArrayList<>();
    for (Field field : fields) {
      boolean nameless = field.name().isEmpty();
      String stem = nameless ? unnamed(distinct.size()) : field.name();
      String name = stem;
      if (nameless ? !given.add(stem) : repeats.putIfAbsent(key(stem), 0) != null) {
        do {
          name = stem + "_" + repeats.merge(key(stem), 1, Integer::sum);
        } while (!given.add(key(name)));
      }
      distinct.add(new Field(name, field.type()));
    }
    return List.copyOf(distinct);
  }

  /**
   * For each column of each file, a key that is equal for the columns that are one in a table of
   * all the files. Case is ignored, except in names that some file tells apart by it alone.
   */
  public static List<List<String>> match(List<Names> files) {
    Set<String> twins = new HashSet<>();
    for (Names file : files) {
      Map<String, String> spellings = new HashMap<>();
      for (String stored : file.stored()) {
        if (!spellings.computeIfAbsent(key(stored), k -> stored).equals(stored)) {
          twins.add(key(stored));
        }
      }
    }
    List<List<String>> keys = new ArrayList<>();
    for (Names file : files) {
      Map<String, Integer> uses = new HashMap<>();
      List<String> own = new ArrayList<>();
      for (String stored : file.stored()) {
        own.add(
            twins.contains(key(stored))
                ? stored + '\0' + uses.merge(stored, 1, Integer::sum)
                : key(file.distinct().get(own.size())));
      }
      keys.add(own);
    }
    return keys;
  }

  /** Fails if any of these columns is {@link FileTable#unreadable}. */
  public static void requireReadable(FileTable table, int[] columns) {
    for (int column : columns) {
      String holds = table.unreadable(column);
      if (holds != null) {
        throw SluiceException.unsupported(
            "column \"%s\" of %s holds %s; select the other columns by name"
                .formatted(table.fields().get(column).name(), table.name(), holds));
      }
    }
  }
}

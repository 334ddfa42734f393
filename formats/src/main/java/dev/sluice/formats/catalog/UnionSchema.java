package dev.sluice.formats.catalog;

import dev.sluice.formats.file.ColumnRules;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Matches the columns of many files by name, and settles on one type for each. */
final class UnionSchema {
  /**
   * A column of the whole.
   *
   * @param positions where each file has it; a file that is not listed has {@code constants}
   * @param constants the value of all rows of a file; NULL for a file that is in neither map
   */
  record Column(
      Field field,
      Map<Path, Integer> positions,
      Map<Path, Object> constants,
      String note,
      @Nullable String unreadable) {}

  private final Map<Path, FileTable> files;
  private final List<Column> columns = new ArrayList<>();

  UnionSchema(Map<Path, FileTable> files, List<PartitionKey> folderKeys) {
    this.files = new LinkedHashMap<>(files);
    Map<String, Map<Path, Integer>> positions = new LinkedHashMap<>();
    Iterator<List<String>> matched =
        ColumnRules.match(files.values().stream().map(UnionSchema::names).toList()).iterator();
    for (Path path : files.keySet()) {
      List<String> keys = matched.next();
      for (int c = 0; c < keys.size(); c++) {
        positions.computeIfAbsent(keys.get(c), k -> new LinkedHashMap<>()).put(path, c);
      }
    }
    List<Column> keys = new ArrayList<>();
    for (PartitionKey key : folderKeys) {
      Map<Path, Integer> stored = positions.get(ColumnRules.key(key.name()));
      // Some writers repeat the key inside the files, where it has its true type.
      if (stored == null || !key.texts().keySet().stream().allMatch(p -> hasValues(p, stored))) {
        positions.remove(ColumnRules.key(key.name()));
        keys.add(keyColumn(key, stored == null ? Map.of() : stored));
      }
    }
    positions.values().forEach(where -> columns.add(merge(where)));
    columns.addAll(keys);
  }

  /** The files, some of whose columns may now be read as text. */
  Map<Path, FileTable> files() {
    return files;
  }

  List<Column> columns() {
    return columns;
  }

  private static ColumnRules.Names names(FileTable file) {
    return new ColumnRules.Names(
        IntStream.range(0, file.fields().size()).mapToObj(file::storedName).toList(),
        file.fields().stream().map(Field::name).toList());
  }

  private boolean hasValues(Path path, Map<Path, Integer> where) {
    Integer position = where.get(path);
    return position != null && (!file(path).isAllNull(position) || file(path).rowCount() == 0);
  }

  /** A key, which the files outside its folders may store as a column. */
  private Column keyColumn(PartitionKey key, Map<Path, Integer> stored) {
    Map<Path, Integer> outside = new LinkedHashMap<>(stored);
    outside.keySet().removeAll(key.texts().keySet());
    Column column = outside.isEmpty() ? null : merge(outside);
    Type type = key.type();
    if (column == null || (column.positions().isEmpty() && column.unreadable() == null)) {
      return keyColumn(key, type, Map.of());
    }
    if (column.unreadable() != null) {
      return column;
    }
    Type own = column.field().type();
    Type common = Objects.requireNonNullElse(Widening.common(own, type), own);
    if (key.fits(common)) {
      return keyColumn(key, common, column.positions());
    }
    return readAsText(column.positions())
        ? keyColumn(key, Type.VARCHAR, column.positions())
        : refused(column.field(), "%s in some files but %s in folder names".formatted(own, type));
  }

  private static Column keyColumn(PartitionKey key, Type type, Map<Path, Integer> where) {
    return new Column(
        new Field(key.name(), type), where, key.values(type), "from folder names", null);
  }

  private Column merge(Map<Path, Integer> all) {
    Path first = all.keySet().iterator().next();
    Field named = field(first, all);
    Map<Path, Integer> where = new LinkedHashMap<>(all);
    where.entrySet().removeIf(at -> file(at.getKey()).isAllNull(at.getValue()));
    // A writer that had no rows had to guess the types.
    if (where.keySet().stream().anyMatch(path -> file(path).partCount() > 0)) {
      where.keySet().removeIf(path -> file(path).partCount() == 0);
    }
    Type type = null;
    for (Map.Entry<Path, Integer> at : where.entrySet()) {
      String unreadable = file(at.getKey()).unreadable(at.getValue());
      if (unreadable != null) {
        return refused(named, unreadable);
      }
      Type own = field(at.getKey(), where).type();
      Type common = type == null ? own : Widening.common(type, own);
      if (common == null) {
        String conflict = "%s in some files but %s in %s".formatted(type, own, at.getKey());
        String note = note(where, Type::isText);
        note = note.startsWith("text") ? note : "text, because it is " + conflict;
        return readAsText(where)
            ? new Column(new Field(named.name(), Type.VARCHAR), where, Map.of(), note, null)
            : refused(named, conflict);
      }
      type = common;
    }
    Field field = type == null ? named : new Field(named.name(), type);
    return new Column(field, where, Map.of(), note(where, any -> true), null);
  }

  /** The first note of the files in which the column has such a type. */
  private String note(Map<Path, Integer> where, Predicate<Type> which) {
    return where.entrySet().stream()
        .filter(at -> which.test(field(at.getKey(), where).type()))
        .map(at -> file(at.getKey()).note(at.getValue()))
        .filter(note -> !note.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static Column refused(Field named, String holds) {
    return new Column(new Field(named.name(), Type.VARCHAR), Map.of(), Map.of(), "", holds);
  }

  private boolean readAsText(Map<Path, Integer> where) {
    for (Map.Entry<Path, Integer> at : where.entrySet()) {
      FileTable asText = file(at.getKey()).withTextColumn(at.getValue());
      if (asText == null) {
        return false;
      }
      files.put(at.getKey(), asText);
    }
    return true;
  }

  private Field field(Path path, Map<Path, Integer> where) {
    return file(path).fields().get(Objects.requireNonNull(where.get(path)));
  }

  private FileTable file(Path path) {
    return Objects.requireNonNull(files.get(path));
  }
}

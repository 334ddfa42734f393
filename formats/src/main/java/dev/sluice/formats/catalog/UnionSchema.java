package dev.sluice.formats.catalog;

import dev.sluice.formats.file.Columns;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  UnionSchema(Map<Path, FileTable> files) {
    this.files = new LinkedHashMap<>(files);
    Map<String, Map<Path, Integer>> positions = new LinkedHashMap<>();
    files.forEach(
        (path, file) -> {
          for (int c = 0; c < file.fields().size(); c++) {
            String key = Columns.key(file.fields().get(c).name());
            positions.computeIfAbsent(key, k -> new LinkedHashMap<>()).put(path, c);
          }
        });
    List<Column> keys = new ArrayList<>();
    for (PartitionKey key : PartitionKey.find(files.keySet())) {
      String name = Columns.key(key.field().name());
      // Some writers repeat the key inside the files, where it has its true type.
      if (!positions.getOrDefault(name, Map.of()).keySet().containsAll(key.values().keySet())
          || !positions.containsKey(name)) {
        positions.remove(name);
        keys.add(new Column(key.field(), Map.of(), key.values(), "from folder names", null));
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

  private Column merge(Map<Path, Integer> all) {
    Path first = all.keySet().iterator().next();
    Field named = field(first, all);
    Map<Path, Integer> where = new LinkedHashMap<>(all);
    where.entrySet().removeIf(at -> file(at.getKey()).isAllNull(at.getValue()));
    Type type = null;
    String note = "";
    for (Map.Entry<Path, Integer> at : where.entrySet()) {
      FileTable file = file(at.getKey());
      String unreadable = file.unreadable(at.getValue());
      if (unreadable != null) {
        return text(named, Map.of(), unreadable);
      }
      Type own = field(at.getKey(), where).type();
      Type common = type == null ? own : Widening.common(type, own);
      if (common == null) {
        String conflict = "%s in some files but %s in %s".formatted(type, own, at.getKey());
        return readAsText(where) ? text(named, where, null) : text(named, Map.of(), conflict);
      }
      type = common;
      note = note.isEmpty() ? file.note(at.getValue()) : note;
    }
    Field field = type == null ? named : new Field(named.name(), type);
    return new Column(field, where, Map.of(), note, null);
  }

  private static Column text(Field named, Map<Path, Integer> where, @Nullable String unreadable) {
    return new Column(new Field(named.name(), Type.VARCHAR), where, Map.of(), "", unreadable);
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

package dev.sluice.formats.catalog;

import dev.sluice.formats.decode.Conversion;
import dev.sluice.formats.file.ColumnRules;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Many files as one table. Its parts are theirs, one file after another. */
final class UnionTable implements FileTable {
  private record Part(Path path, FileTable file, int index) {}

  private final String name;
  private final List<UnionSchema.Column> columns;
  private final List<Field> fields;
  private final Map<Path, FileTable> files;
  private final List<Part> parts = new ArrayList<>();

  private UnionTable(String name, UnionSchema schema) {
    this.name = name;
    this.columns = schema.columns();
    this.fields = ColumnRules.distinct(columns.stream().map(UnionSchema.Column::field).toList());
    this.files = schema.files();
    files.forEach(
        (path, file) -> {
          for (int index = 0; index < file.partCount(); index++) {
            parts.add(new Part(path, file, index));
          }
        });
  }

  /** The files are listed by their paths from the table's folder. */
  static UnionTable of(String name, Map<Path, FileTable> files, boolean folderKeys) {
    List<PartitionKey> keys = folderKeys ? PartitionKey.find(files.keySet()) : List.of();
    return new UnionTable(name, new UnionSchema(files, keys));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public int partCount() {
    return parts.size();
  }

  @Override
  public long rowCount(int part) {
    return parts.get(part).file().rowCount(parts.get(part).index());
  }

  @Override
  public PartReader open(int part, int[] wanted, Reservation memory) {
    ColumnRules.requireReadable(this, wanted);
    Part source = parts.get(part);
    List<UnionReader.Output> outputs = new ArrayList<>();
    IntStream.Builder stored = IntStream.builder();
    for (int c : wanted) {
      Type type = fields.get(c).type();
      Integer position = columns.get(c).positions().get(source.path());
      if (position == null) {
        outputs.add(new UnionReader.Constant(type, constant(part, c)));
      } else {
        stored.add(position);
        Type own = source.file().fields().get(position).type();
        outputs.add(new UnionReader.Stored(type, Widening.conversion(own, type)));
      }
    }
    PartReader reader = source.file().open(source.index(), stored.build().toArray(), memory);
    return new UnionReader(source.path(), reader, outputs, memory);
  }

  @Override
  public @Nullable Object constant(int part, int column) {
    return columns.get(column).constants().get(parts.get(part).path());
  }

  @Override
  public @Nullable ValueRange range(int part, int column) {
    Type type = fields.get(column).type();
    if (!type.isPlain()) {
      return null;
    }
    Part source = parts.get(part);
    Integer position = columns.get(column).positions().get(source.path());
    if (position != null) {
      Type own = source.file().fields().get(position).type();
      boolean sameWords = Widening.conversion(own, type) == Conversion.NONE;
      return sameWords ? source.file().range(source.index(), position) : null;
    }
    Object value = constant(part, column);
    if (value == null) {
      return new ValueRange(1, 0);
    }
    if (value instanceof LocalDate date) {
      return new ValueRange(date.toEpochDay(), date.toEpochDay());
    }
    return value instanceof Long number ? new ValueRange(number, number) : null;
  }

  @Override
  public long storedBytes(int column) {
    return columns.get(column).positions().entrySet().stream()
        .mapToLong(at -> Objects.requireNonNull(files.get(at.getKey())).storedBytes(at.getValue()))
        .max()
        .orElse(0);
  }

  @Override
  public String note(int column) {
    return columns.get(column).note();
  }

  @Override
  public @Nullable String ambiguity(int column) {
    return columns.get(column).positions().entrySet().stream()
        .map(at -> Objects.requireNonNull(files.get(at.getKey())).ambiguity(at.getValue()))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  @Override
  public @Nullable String unreadable(int column) {
    return columns.get(column).unreadable();
  }
}

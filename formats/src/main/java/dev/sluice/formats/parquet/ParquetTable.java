package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.MalformedException;
import dev.sluice.formats.file.ColumnRules;
import dev.sluice.formats.file.FileTable;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Heap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;

/** One Parquet file. Opening it reads only the footer, and it holds no file open. */
public final class ParquetTable implements FileTable {
  private final String name;
  private final FileVersion version;
  private final List<ParquetColumn> columns;
  private final List<Field> fields;
  private final List<Group> groups = new ArrayList<>();

  /** A row group, with a chunk for each readable column. */
  private record Group(long rows, Map<Integer, Chunk> chunks) {}

  private ParquetTable(String name, FileVersion version, FileMetaData footer) {
    this.name = name;
    this.version = version;
    this.columns = ParquetSchema.columns(footer);
    this.fields =
        ColumnRules.distinct(
            columns.stream().map(c -> new Field(c.name(), c.decoding().type())).toList());
    for (RowGroup group : footer.row_groups) {
      require(group.num_rows >= 0, "a row count is negative");
      if (group.num_rows > 0) {
        groups.add(group(group));
      }
    }
  }

  public static ParquetTable open(String name, FileVersion version) {
    try (InputFile file = new InputFile(version)) {
      return new ParquetTable(name, version, Footer.read(file));
    } catch (MalformedException e) {
      throw version.damaged(e.getMessage(), e);
    }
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
    return groups.size();
  }

  @Override
  public long rowCount(int part) {
    return groups.get(part).rows();
  }

  @Override
  public PartReader open(int part, int[] wanted, Reservation memory) {
    ColumnRules.requireReadable(this, wanted);
    Group group = groups.get(part);
    List<Chunk> chunks = Arrays.stream(wanted).mapToObj(group.chunks()::get).toList();
    return new RowGroupReader(version, chunks, group.rows(), memory);
  }

  @Override
  public @Nullable ValueRange range(int part, int column) {
    Chunk chunk = groups.get(part).chunks().get(column);
    return chunk == null ? null : chunk.range();
  }

  @Override
  public long storedBytes(int column) {
    double bytes = 0;
    for (Group group : groups) {
      Chunk chunk = group.chunks().get(column);
      bytes += chunk == null ? 0 : chunk.expandedBytes();
    }
    return (long) Math.min(Heap.MAX_LENGTH, bytes / Math.max(1, rowCount()));
  }

  /** Writers have put local times under the old annotation too, so it does not give a zone. */
  @Override
  public String note(int column) {
    SchemaElement element = columns.get(column).element();
    boolean legacy =
        !element.isSetLogicalType()
            && (element.converted_type == ConvertedType.TIMESTAMP_MILLIS
                || element.converted_type == ConvertedType.TIMESTAMP_MICROS);
    return legacy ? "legacy " + element.converted_type + "; in UTC by Parquet's specification" : "";
  }

  @Override
  public String storedName(int column) {
    return columns.get(column).name();
  }

  @Override
  public @Nullable String unreadable(int column) {
    return columns.get(column).decoding().unreadable();
  }

  @Override
  public boolean isAllNull(int column) {
    var logical = columns.get(column).element().logicalType;
    return logical != null && logical.isSetUNKNOWN();
  }

  private Group group(RowGroup group) {
    Map<Integer, Chunk> chunks = new HashMap<>();
    for (int c = 0; c < columns.size(); c++) {
      ParquetColumn column = columns.get(c);
      if (unreadable(c) == null) {
        chunks.put(c, Chunk.of(column, group.columns.get(column.chunk()), group.num_rows));
      }
    }
    return new Group(group.num_rows, chunks);
  }
}

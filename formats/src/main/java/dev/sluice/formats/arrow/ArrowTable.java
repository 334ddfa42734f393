package dev.sluice.formats.arrow;

import dev.sluice.formats.decode.MalformedException;
import dev.sluice.formats.file.ColumnRules;
import dev.sluice.formats.file.FileTable;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.jspecify.annotations.Nullable;

/** Arrow record batches as a table, whether they lie in a file or in an application's memory. */
public final class ArrowTable implements FileTable {
  private static final int PART_ROWS = 128 * 1024;
  private static final int BATCH_ROWS = 4096;

  /** Some rows of a record batch. A part is one of a large batch, or many small batches. */
  private record Slice(StoredBatch batch, long from, long rows) {}

  private final String name;
  private final @Nullable FileVersion version;
  private final List<ArrowColumn> columns;
  private final List<Field> fields;
  private final List<List<Slice>> parts = new ArrayList<>();

  /**
   * A table over an application's vectors, which are not copied: they must stay open and unchanged
   * while it is in use.
   *
   * @param roots one or more, all with the same schema
   */
  public ArrowTable(
      String name, List<VectorSchemaRoot> roots, @Nullable DictionaryProvider dictionaries) {
    this(
        name,
        null,
        Roots.columns(roots, dictionaries),
        roots.stream().map(root -> Roots.batch(root, dictionaries)).toList());
  }

  ArrowTable(
      String name,
      @Nullable FileVersion version,
      List<ArrowColumn> columns,
      List<StoredBatch> batches) {
    this.name = name;
    this.version = version;
    this.columns = columns;
    this.fields =
        ColumnRules.distinct(
            columns.stream().map(c -> new Field(c.name(), c.values().decoding().type())).toList());
    long filled = PART_ROWS;
    for (StoredBatch batch : batches) {
      long step = batch.compressed() ? batch.rows() : Math.max(PART_ROWS, batch.rows() >> 12);
      for (long from = 0; from < batch.rows(); from += step) {
        Slice slice = new Slice(batch, from, Math.min(step, batch.rows() - from));
        if (filled + slice.rows() > PART_ROWS) {
          parts.add(new ArrayList<>());
          filled = 0;
        }
        parts.get(parts.size() - 1).add(slice);
        filled += slice.rows();
      }
    }
  }

  /** An IPC file or stream. Only its metadata is read now. */
  public static ArrowTable open(String name, FileVersion version) {
    try (InputFile file = new InputFile(version)) {
      IpcIndex index = new IpcIndex(file);
      return new ArrowTable(name, version, index.columns(), index.batches());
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
    return parts.size();
  }

  @Override
  public long rowCount(int part) {
    return parts.get(part).stream().mapToLong(Slice::rows).sum();
  }

  @Override
  public PartReader open(int part, int[] wanted, Reservation memory) {
    ColumnRules.requireReadable(this, wanted);
    return new Reader(parts.get(part), wanted.clone(), memory);
  }

  @Override
  public String storedName(int column) {
    return columns.get(column).name();
  }

  @Override
  public @Nullable String unreadable(int column) {
    return columns.get(column).values().decoding().unreadable();
  }

  @Override
  public boolean isAllNull(int column) {
    ArrowColumn stored = columns.get(column);
    return stored.isReadable() && stored.values().shape() == Layout.Shape.NOTHING;
  }

  private final class Reader implements PartReader {
    private final Iterator<Slice> slices;
    private final int[] wanted;
    private final @Nullable InputFile file;
    private final List<ArrowColumnReader> readers = new ArrayList<>();
    private final Reservation memory;
    private long row;
    private long end;

    Reader(List<Slice> slices, int[] wanted, Reservation memory) {
      this.slices = slices.iterator();
      this.wanted = wanted;
      this.memory = memory;
      this.file = version == null ? null : new InputFile(version);
    }

    @Override
    public @Nullable Batch next() {
      try {
        if (row == end && !startSlice()) {
          return null;
        }
        int rows = (int) Math.min(BATCH_ROWS, end - row);
        Vector[] vectors = new Vector[wanted.length];
        Arrays.setAll(vectors, c -> readers.get(c).read(row, rows));
        row += rows;
        return new Batch(rows, vectors);
      } catch (MalformedException e) {
        throw version != null
            ? version.damaged(e.getMessage(), e)
            : new SluiceException(
                ErrorCode.INVALID_ARGUMENT, "Cannot read " + name + ": " + e.getMessage(), e);
      }
    }

    @Override
    public void close() {
      readers.forEach(ArrowColumnReader::close);
      if (file != null) {
        file.close();
      }
    }

    private boolean startSlice() {
      if (!slices.hasNext()) {
        return false;
      }
      Slice slice = slices.next();
      row = slice.from();
      end = row + slice.rows();
      StoredBatch batch = slice.batch();
      for (int c = 0; c < wanted.length; c++) {
        if (c == readers.size()) {
          readers.add(new ArrowColumnReader(columns.get(wanted[c]), BATCH_ROWS, file, memory));
        }
        readers.get(c).start(batch.arrays().get(wanted[c]), batch.dictionaries().get(wanted[c]));
      }
      return true;
    }
  }
}

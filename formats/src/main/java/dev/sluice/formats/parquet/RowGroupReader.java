package dev.sluice.formats.parquet;

import dev.sluice.formats.decode.MalformedException;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads some columns of a row group side by side. It holds one page of each, and a dictionary. */
final class RowGroupReader implements PartReader {
  private static final int BATCH_ROWS = 4096;
  private static final long BATCH_BYTES = 1 << 20;

  private final InputFile file;
  private final List<ColumnReader> columns = new ArrayList<>();
  private final int batchRows;
  private long rowsLeft;

  RowGroupReader(FileVersion version, List<Chunk> chunks, long rows, Reservation memory) {
    double rowBytes = chunks.stream().mapToDouble(Chunk::expandedBytes).sum() / rows;
    this.batchRows = (int) Math.min(Math.min(rows, BATCH_ROWS), 1 + BATCH_BYTES / rowBytes);
    this.rowsLeft = rows;
    this.file = new InputFile(version);
    try {
      for (Chunk chunk : chunks) {
        columns.add(new ColumnReader(file, chunk, batchRows, memory));
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  @Override
  public @Nullable Batch next() {
    if (rowsLeft == 0) {
      return null;
    }
    int rows = (int) Math.min(rowsLeft, batchRows);
    Vector[] vectors = new Vector[columns.size()];
    for (int c = 0; c < vectors.length; c++) {
      ColumnReader column = columns.get(c);
      try {
        vectors[c] = column.read(rows);
      } catch (MalformedException e) {
        String reason = "in column \"%s\", %s".formatted(column.name(), e.getMessage());
        throw file.version().damaged(reason, e);
      }
    }
    rowsLeft -= rows;
    return new Batch(rows, vectors);
  }

  @Override
  public void close() {
    columns.forEach(ColumnReader::close);
    file.close();
  }
}

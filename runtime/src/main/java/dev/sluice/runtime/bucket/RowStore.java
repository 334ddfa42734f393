package dev.sluice.runtime.bucket;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.BatchSource;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.spill.SpillFile;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows in no particular order: in memory while there is room, and on disk beyond that. */
public final class RowStore implements AutoCloseable {
  private final OperatorContext context;
  private final Reservation memory;
  private final List<Type> types;

  /** A buffer of long values ends at about this size, so that it can be read back. */
  private final long pageBytes;

  /** The buffer that each worker is filling. */
  private final @Nullable BatchBuffer[] open;

  // Guarded by this while rows are added.
  private final List<BatchBuffer> full = new ArrayList<>();
  private final List<SpillFile.Page> pages = new ArrayList<>();
  private @Nullable SpillFile file;

  public RowStore(OperatorContext context, List<Type> types) {
    this.context = context;
    this.memory = context.memory().newPart();
    this.types = types;
    this.pageBytes = memory.queryShare() / 64 / context.workers();
    this.open = new BatchBuffer[context.workers()];
  }

  /** Called by the worker that it names. */
  public void add(int worker, Batch rows) {
    for (int done = 0; done < rows.rows(); ) {
      BatchBuffer buffer = open[worker];
      if (buffer == null || buffer.room() == 0 || buffer.heapBytes() > pageBytes) {
        if (buffer != null) {
          retire(buffer);
        }
        buffer = new BatchBuffer(memory, types, context.batchRows());
        open[worker] = buffer;
      }
      int count = Math.min(buffer.room(), rows.rows() - done);
      buffer.append(rows.slice(done, count));
      done += count;
    }
  }

  public boolean isEmpty() {
    return Arrays.stream(open).allMatch(Objects::isNull);
  }

  /** All the rows, once no more are added. */
  public Source source() {
    List<Batch> kept =
        Stream.concat(full.stream(), Arrays.stream(open).filter(Objects::nonNull))
            .map(BatchBuffer::view)
            .toList();
    int rows = context.batchRows();
    if (file == null) {
      return BatchSource.of(kept.size(), rows, () -> kept::get);
    }
    PageSource onDisk = new PageSource(file, pages, memory, rows);
    return BatchSource.of(
        kept.size() + pages.size(),
        rows,
        () -> {
          BatchSource.Reader reader = onDisk.newReader();
          return trigger ->
              trigger < kept.size() ? kept.get(trigger) : reader.read(trigger - kept.size());
        });
  }

  @Override
  public void close() {
    memory.close();
    if (file != null) {
      file.close();
    }
  }

  private void retire(BatchBuffer buffer) {
    SpillFile.Page page = context.memory().mayGrowBy(0) ? null : file().write(buffer.view());
    synchronized (this) {
      if (page == null) {
        full.add(buffer);
      } else {
        pages.add(page);
        buffer.close();
      }
    }
  }

  private synchronized SpillFile file() {
    if (file == null) {
      file = context.spill().newFile();
    }
    return file;
  }
}

package dev.sluice.adapter.session;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of EXPLAIN, SHOW and DESCRIBE: a few lines of text that are known at once. */
final class TextRows implements Result.Rows {
  private final List<Field> columns;
  private final Reservation memory;
  private final Consumer<Result.Rows> onClose;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Batch unread;

  TextRows(
      List<Field> columns,
      List<List<String>> rows,
      MemoryPool pool,
      Consumer<Result.Rows> onClose) {
    this.columns = columns;
    this.onClose = onClose;
    this.memory = pool.reserve("Result");
    try {
      this.unread = rows.isEmpty() ? null : toBatch(rows);
    } catch (SluiceException e) {
      memory.close();
      throw e;
    }
  }

  static List<Field> columns(String... names) {
    return Stream.of(names).map(name -> new Field(name, Type.VARCHAR)).toList();
  }

  @Override
  public List<Field> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    Batch batch = unread;
    unread = null;
    return batch;
  }

  @Override
  public double progress() {
    return 1;
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      unread = null;
      memory.close();
      onClose.accept(this);
    }
  }

  private Batch toBatch(List<List<String>> rows) {
    BatchBuffer buffer =
        new BatchBuffer(memory, columns.stream().map(Field::type).toList(), rows.size());
    for (int row = 0; row < rows.size(); row++) {
      CancelPoint.check();
      for (int c = 0; c < columns.size(); c++) {
        Values.set(buffer.column(c), row, rows.get(row).get(c));
      }
    }
    buffer.setRows(rows.size());
    return buffer.view();
  }
}

package dev.sluice.adapter.embed;

import dev.sluice.adapter.session.Result;
import dev.sluice.runtime.vector.Batch;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.Enumerator;
import org.jspecify.annotations.Nullable;

/** Turns batches into the host's rows: arrays, or bare values where there is one column. */
final class RowEnumerator implements Enumerator<@Nullable Object> {
  private final Supplier<Result.Rows> start;
  private Result.@Nullable Rows rows;
  private @Nullable Batch batch = new Batch(0);
  private int row;
  private @Nullable Object current;

  RowEnumerator(Supplier<Result.Rows> start) {
    this.start = start;
  }

  @Override
  public @Nullable Object current() {
    return current;
  }

  /** Frees the query as soon as it ends or fails, since not every host closes its enumerators. */
  @Override
  public synchronized boolean moveNext() {
    try {
      while (batch != null && row == batch.rows()) {
        rows = rows == null ? start.get() : rows;
        batch = rows.next();
        row = 0;
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
    if (batch == null) {
      close();
      return false;
    }
    @Nullable Object[] values = new Object[batch.width()];
    for (int c = 0; c < values.length; c++) {
      values[c] = HostValues.get(batch.column(c), row);
    }
    current = values.length == 1 ? values[0] : values;
    row++;
    return true;
  }

  @Override
  public synchronized void reset() {
    close();
    batch = new Batch(0);
    row = 0;
  }

  /** Waits for a {@link #moveNext} on another thread, which may be reading the batch. */
  @Override
  public synchronized void close() {
    batch = null;
    if (rows != null) {
      rows.close();
      rows = null;
    }
  }
}

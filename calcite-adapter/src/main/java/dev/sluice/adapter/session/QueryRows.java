package dev.sluice.adapter.session;

import dev.sluice.runtime.RowStream;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of a running query. It holds what the query reads until it is closed. */
final class QueryRows implements Result.Rows {
  private final List<Field> columns;
  private final RowStream query;
  private final Consumer<Result.Rows> onClose;
  private final AtomicBoolean closed = new AtomicBoolean();

  QueryRows(List<Field> columns, RowStream query, Consumer<Result.Rows> onClose) {
    this.columns = columns;
    this.query = query;
    this.onClose = onClose;
  }

  @Override
  public List<Field> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    if (closed.get()) {
      throw new SluiceException(ErrorCode.CANCELLED, "The result has been closed");
    }
    return query.next();
  }

  @Override
  public double progress() {
    return query.progress();
  }

  @Override
  public @Nullable Profile profile() {
    return query.profile();
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      try {
        query.close();
      } finally {
        onClose.accept(this);
      }
    }
  }
}

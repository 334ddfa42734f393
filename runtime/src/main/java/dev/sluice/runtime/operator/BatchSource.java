package dev.sluice.runtime.operator;

import dev.sluice.runtime.vector.Batch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A source whose triggers are batches of any size, which it cuts to {@code batchRows}. */
public abstract class BatchSource implements Source {
  /** One worker's access to the triggers. */
  public interface Reader extends AutoCloseable {
    /** The rows of a trigger, perhaps none, valid until the next call. */
    Batch read(int trigger);

    @Override
    default void close() {}
  }

  private final int triggers;
  private final int batchRows;

  protected BatchSource(int triggers, int batchRows) {
    this.triggers = triggers;
    this.batchRows = batchRows;
  }

  /** A source with a reader for each worker. */
  public static Source of(int triggers, int batchRows, Supplier<Reader> readers) {
    return new BatchSource(triggers, batchRows) {
      @Override
      protected Reader newReader() {
        return readers.get();
      }
    };
  }

  protected abstract Reader newReader();

  @Override
  public int triggerCount() {
    return triggers;
  }

  @Override
  public SourceTask newTask(int worker) {
    Reader reader = newReader();
    return new SourceTask() {
      private Batch trigger = new Batch(0);
      private int position;

      @Override
      public @Nullable Batch step(Triggers given) {
        if (!isBusy()) {
          trigger = reader.read(given.next());
          position = 0;
        }
        int count = Math.min(batchRows, trigger.rows() - position);
        position += count;
        return count == 0 ? null : trigger.slice(position - count, count);
      }

      @Override
      public boolean isBusy() {
        return position < trigger.rows();
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }
}

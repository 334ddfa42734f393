package dev.sluice.runtime.operator;

import dev.sluice.runtime.vector.Batch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A source whose units are batches of any size, which it cuts to {@code batchRows}. */
public abstract class BatchSource implements Source {
  /** One worker's access to the units. */
  public interface Reader extends AutoCloseable {
    /** The rows of a unit, perhaps none, valid until the next call. */
    Batch read(int unit);

    @Override
    default void close() {}
  }

  private final int units;
  private final int batchRows;

  protected BatchSource(int units, int batchRows) {
    this.units = units;
    this.batchRows = batchRows;
  }

  /** A source with a reader for each worker. */
  public static Source of(int units, int batchRows, Supplier<Reader> readers) {
    return new BatchSource(units, batchRows) {
      @Override
      protected Reader newReader() {
        return readers.get();
      }
    };
  }

  protected abstract Reader newReader();

  @Override
  public int unitCount() {
    return units;
  }

  @Override
  public SourceTask newTask(int worker) {
    Reader reader = newReader();
    return new SourceTask() {
      private Batch unit = new Batch(0);
      private int position;

      @Override
      public @Nullable Batch step(Units given) {
        if (!isBusy()) {
          unit = reader.read(given.next());
          position = 0;
        }
        int count = Math.min(batchRows, unit.rows() - position);
        position += count;
        return count == 0 ? null : unit.slice(position - count, count);
      }

      @Override
      public boolean isBusy() {
        return position < unit.rows();
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }
}

package dev.sluice.runtime.statistics;

import dev.sluice.runtime.cache.CachedChunk;
import dev.sluice.runtime.cache.ColumnCache;
import dev.sluice.runtime.cache.PartStream;
import dev.sluice.runtime.cache.PinnedPart;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Hashing;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One pass over some columns of a table, which shows all rows to observers and marks a spread-out
 * sample of them. It covers the whole table if the columns fit comfortably in the cache, and
 * otherwise evenly spaced parts. What it shows does not depend on how the work is shared.
 */
final class SamplingPass {
  /** Takes one worker's rows. */
  interface Observer {
    void observe(Run run);
  }

  /**
   * At most {@link CachedChunk#ROWS} neighbouring rows.
   *
   * @param ordinal which of the parts covered they are from
   * @param sample its first {@code sampled} entries are the rows that belong to the sample
   */
  record Run(int ordinal, CachedChunk[] chunks, int rows, int[] sample, int sampled) {}

  private static final int SAMPLE_ROWS = 16_384;
  private static final long MAX_ROWS = 1L << 26;

  /** Less, where each column that is asked about costs another pass over whole rows. */
  private static final long MAX_ROWS_IF_NOT_COLUMNAR = 1L << 18;

  private final Table table;
  private final int[] columns;
  private final ColumnCache cache;
  private final Reservation memory;
  private final int[] parts;
  private final AtomicInteger nextOrdinal = new AtomicInteger();
  private final long rows;
  private final int streams;

  /** The sample has one row, at a scattered place, from each stretch of this many. */
  private final long stride;

  SamplingPass(Table table, int[] columns, ColumnCache cache, Reservation memory) {
    this.table = table;
    this.columns = columns;
    this.cache = cache;
    this.memory = memory;
    this.parts = chooseParts(table, columns, memory.poolLimit());
    this.rows = Arrays.stream(parts).mapToLong(table::rowCount).sum();
    this.streams = PartStream.affordable(PartStream.expectedBytes(table, columns), memory);
    this.stride = Math.max(1, rows / SAMPLE_ROWS);
  }

  /** Whether a pass over these columns shows every row. */
  static boolean coversAll(Table table, int[] columns, long memoryLimit) {
    int[] parts = chooseParts(table, columns, memoryLimit);
    return Arrays.stream(parts).mapToLong(table::rowCount).sum() == table.rowCount();
  }

  /** How many rows it shows. */
  long rows() {
    return rows;
  }

  /** The pass as work without output, with an observer for each worker that takes part. */
  Source source(Supplier<Observer> observers) {
    return new Source() {
      @Override
      public int triggerCount() {
        // A trigger is the right to stream, and takes parts until there are none left.
        return Math.min(parts.length, streams);
      }

      @Override
      public SourceTask newTask(int worker) {
        return new Task(observers.get());
      }
    };
  }

  private static int[] chooseParts(Table table, int[] columns, long memoryLimit) {
    int[] all = IntStream.range(0, table.partCount()).filter(p -> table.rowCount(p) > 0).toArray();
    long rowBytes =
        Arrays.stream(columns)
            .map(column -> ColumnCache.expectedBytes(table.fields().get(column).type()))
            .sum();
    long budget =
        Math.min(
            table.isColumnar() ? MAX_ROWS : MAX_ROWS_IF_NOT_COLUMNAR,
            memoryLimit / 4 / Math.max(1, rowBytes));
    double share = (double) budget / Math.max(1, table.rowCount());
    int count = (int) Math.min(all.length, Math.max(2, all.length * share));
    return IntStream.range(0, count)
        .map(i -> all[(int) ((i + 0.5) * all.length / count)])
        .toArray();
  }

  private final class Task implements SourceTask {
    private final Observer observer;
    private final CachedChunk[] chunks = new CachedChunk[columns.length];
    private final int[] sample = new int[(int) Math.min(CachedChunk.ROWS, rows)];
    private @Nullable PinnedPart pinned;
    private @Nullable PartStream stream;
    private boolean hasTrigger;
    private int ordinal;
    private long row;

    Task(Observer observer) {
      this.observer = observer;
    }

    @Override
    public @Nullable Batch step(Triggers triggers) {
      if (stream == null) {
        if (!hasTrigger) {
          triggers.next();
        }
        ordinal = nextOrdinal.getAndIncrement();
        hasTrigger = ordinal < parts.length;
        if (!hasTrigger) {
          return null;
        }
        row = 0;
        pinned = cache.pin(table, parts[ordinal], columns);
        stream = pinned.stream(memory);
      }
      int count = stream.next(chunks);
      if (count == 0) {
        close();
      } else {
        observer.observe(new Run(ordinal, chunks, count, sample, markSample(count)));
        row += count;
      }
      return null;
    }

    @Override
    public boolean isBusy() {
      return hasTrigger;
    }

    @Override
    public void close() {
      PinnedPart held = pinned;
      PartStream open = stream;
      try (held;
          open) {
        pinned = null;
        stream = null;
      }
    }

    private int markSample(int count) {
      int sampled = 0;
      for (long start = row - row % stride; start < row + count; start += stride) {
        long chosen = start + Math.floorMod(Hashing.mix(start ^ ((long) ordinal << 40)), stride);
        if (chosen >= row && chosen < row + count) {
          sample[sampled++] = (int) (chosen - row);
        }
      }
      return sampled;
    }
  }
}

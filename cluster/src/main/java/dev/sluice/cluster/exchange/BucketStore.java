package dev.sluice.cluster.exchange;

import dev.sluice.cluster.balance.SlotRange;
import dev.sluice.runtime.bucket.Partitioner;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.PhaseList;
import dev.sluice.runtime.operator.SinkTask;
import dev.sluice.runtime.spill.SpillFile;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a stage made on this node, in buckets: in memory while the limit allows, and on
 * disk beyond that. It is filled first and read afterwards, each by any number of threads.
 */
public final class BucketStore implements Operator, AutoCloseable {
  /** Many more buckets than nodes, and not the ones by which a node spills. */
  public static final Partitioner.Scheme SCHEME = new Partitioner.Scheme(256, 0x51A1CE);

  /** Some rows of a bucket, of which the first is the bucket's n-th. One of the two is set. */
  private record Entry(long firstRow, @Nullable Batch kept, SpillFile.@Nullable Page spilled) {}

  private final List<Type> types;
  private final int[] keys;
  private final OperatorContext context;
  private final Partitioner partitioner;
  private final PhaseList phases = new PhaseList();

  // Guarded by this while rows are added.
  private final List<List<Entry>> entries = new ArrayList<>();
  private final long[] rows;
  private final long[] sketch;
  private long bytes;
  private @Nullable SpillFile file;

  /** The store owns the context's memory. */
  public BucketStore(List<Type> types, List<Integer> keys, OperatorContext context) {
    this.types = types;
    this.keys = keys.stream().mapToInt(key -> key).toArray();
    this.context = context;
    Partitioner.Scheme scheme = keys.isEmpty() ? new Partitioner.Scheme(1, 0) : SCHEME;
    rows = new long[scheme.buckets()];
    sketch = new long[keys.isEmpty() ? 0 : rows.length * BucketCounts.CELLS];
    for (int bucket = 0; bucket < rows.length; bucket++) {
      entries.add(new ArrayList<>());
    }
    partitioner = new Partitioner(types, this.keys, scheme, context, this::keep);
    phases.add(partitioner::flush);
  }

  @Override
  public OperatorTask newTask(int worker) {
    return new SinkTask() {
      @Override
      protected void consume(Batch input) {
        add(worker, input);
      }
    };
  }

  @Override
  public @Nullable Phase nextPhase() {
    return phases.next();
  }

  /** Adds rows from outside a query; {@link #flush} must follow. */
  public void add(int worker, Batch batch) {
    partitioner.add(worker, batch);
  }

  public void flush() {
    IntStream.range(0, context.workers()).forEach(partitioner::flush);
  }

  public List<Type> types() {
    return types;
  }

  public BucketCounts counts() {
    return new BucketCounts(rows, sketch, bytes);
  }

  /** Passes on the rows of some slot ranges, in batches that are valid during the call. */
  public void read(List<SlotRange> ranges, Consumer<Batch> consumer) {
    int[] selected = new int[Partitioner.MAX_PAGE_ROWS];
    try (Reservation memory = context.memory().newPart()) {
      BatchBuffer some = null;
      for (SlotRange range : ranges) {
        for (Entry entry : entries.get(range.bucket())) {
          try (SpillFile.Loaded loaded = load(entry, memory)) {
            Batch batch = loaded != null ? loaded.batch() : Objects.requireNonNull(entry.kept());
            int count = select(range, entry.firstRow(), batch.rows(), selected);
            if (count == batch.rows()) {
              consumer.accept(batch);
            } else if (count > 0) {
              some = some != null ? some : new BatchBuffer(memory, types, selected.length);
              consumer.accept(some.gather(batch, selected, count));
            }
          }
        }
      }
    }
  }

  @Override
  public void close() {
    context.memory().close();
    if (file != null) {
      file.close();
    }
  }

  private static int select(SlotRange range, long firstRow, int rows, int[] selected) {
    if (range.slots() == SlotRange.SLOTS) {
      return rows;
    }
    int count = 0;
    for (int row = 0; row < rows; row++) {
      int slot = SlotRange.slotOf(firstRow + row);
      selected[count] = row;
      count += ((range.from() - 1 - slot) & (slot - range.to())) >>> 31;
    }
    return count;
  }

  private SpillFile.@Nullable Loaded load(Entry entry, Reservation memory) {
    return entry.spilled() == null ? null : file().read(entry.spilled(), memory);
  }

  private void keep(int bucket, Batch page) {
    long[] cells = keys.length == 0 ? new long[0] : sketch(page);
    BatchBuffer kept =
        context.memory().mayGrowBy(0) ? BatchBuffer.copyOf(context.memory(), page) : null;
    SpillFile.Page spilled = kept == null ? file().write(page) : null;
    synchronized (this) {
      entries.get(bucket).add(new Entry(rows[bucket], kept == null ? null : kept.view(), spilled));
      rows[bucket] += page.rows();
      bytes += 8L * page.width() * page.rows() + (kept == null ? 0 : kept.heapBytes());
      for (int cell = 0; cell < cells.length; cell++) {
        sketch[bucket * BucketCounts.CELLS + cell] += cells[cell];
      }
    }
  }

  private long[] sketch(Batch page) {
    long[] hashes = new long[page.rows()];
    Hashing.hash(page.select(keys), hashes);
    long[] cells = new long[BucketCounts.CELLS];
    for (long hash : hashes) {
      cells[(int) hash & (BucketCounts.CELLS - 1)] += (hash >> 63) | 1;
    }
    return cells;
  }

  private synchronized SpillFile file() {
    if (file == null) {
      file = context.spill().newFile();
    }
    return file;
  }
}

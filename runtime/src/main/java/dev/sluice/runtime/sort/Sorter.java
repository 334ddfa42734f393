package dev.sluice.runtime.sort;

import dev.sluice.runtime.bucket.Run;
import dev.sluice.runtime.bucket.RunStore;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts all its input, in parallel and in bounded memory, by sample sort.
 *
 * <p>The input starts as one {@link SortPartition}. A partition that is too large for a worker to
 * sort in a short step is split ({@link PartitionSplit}) into up to a few hundred that follow each
 * other in the order. When all are small, each is sorted alone, and together they are the result:
 * nothing needs merging. Partitions that lie wholly outside the wanted range are dropped as soon as
 * they appear.
 */
public final class Sorter {
  /**
   * Partitions within these bounds are neither too many to schedule nor too large for a core's
   * cache.
   */
  private static final int LEAST_PARTITION_LIMIT = 4096;

  private static final int MOST_PARTITION_LIMIT = 1 << 16;

  /** Splitting aims this far below the limit, since a sample makes uneven buckets. */
  private static final int MARGIN = 3;

  /** Sorting so few rows takes less time than starting a phase. */
  private static final int FEW_ROWS = 256;

  private enum State {
    COLLECTING,
    SAMPLING,
    DEALING,
    SORTING
  }

  private final SortSetup setup;
  private final RowRange range;
  private final int workers;
  private final SplittableRandom random = new SplittableRandom(0);
  private final List<Collector> collectors = new ArrayList<>();
  private final List<TopRows> tops = new ArrayList<>();
  private final Map<SortPartition, PartitionSplit> splits = new IdentityHashMap<>();
  private State state = State.COLLECTING;
  private long partitionLimit;
  private List<SortPartition> partitions = List.of();
  private long rowsDroppedBefore;
  private SortedRows.Part[] parts = {};

  /** A sorter whose result holds at least the rows in the range. */
  public Sorter(List<Type> types, List<SortKey> keys, RowRange range, OperatorContext context) {
    this.setup = new SortSetup(types, new RowOrder(keys), context.memory(), new RunStore(context));
    this.range = range;
    this.workers = context.workers();
  }

  /** Takes the input of one worker, and copies what it keeps. */
  public synchronized Consumer<Batch> newInput() {
    Collector collector = new Collector(setup);
    collectors.add(collector);
    long fitting = Math.min(MOST_PARTITION_LIMIT, setup.workingRows(8L * setup.types().size()));
    if (range.to() == 0 || range.to() > fitting / 2) {
      return collector;
    }
    TopRows top = new TopRows(setup, (int) range.to(), collector);
    tops.add(top);
    return top;
  }

  /** The next work to do once the input has ended, as an operator gives it. */
  public @Nullable Phase nextPhase() {
    return switch (state) {
      case COLLECTING -> {
        endInput();
        yield splitOrSort();
      }
      case SAMPLING -> forEachChunk(State.DEALING, PartitionSplit::deal);
      case DEALING -> {
        replaceSplitPartitions();
        yield splitOrSort();
      }
      case SORTING -> null;
    };
  }

  /** The rows, once there is no next phase. */
  public SortedRows result() {
    return new SortedRows(List.of(parts), rowsDroppedBefore);
  }

  public List<String> details() {
    return setup.store().details();
  }

  private void endInput() {
    tops.forEach(TopRows::flush);
    collectors.forEach(Collector::seal);
    SortPartition all = Collector.partitionOf(collectors);
    partitionLimit =
        Math.max(LEAST_PARTITION_LIMIT, Math.min(MOST_PARTITION_LIMIT, all.rows() / workers));
    // Without keys any order is right, so the runs can stay as they are.
    keepWanted(all.rows() == 0 || setup.order().keyCount() == 0 ? all.byRun() : List.of(all));
  }

  private void replaceSplitPartitions() {
    List<SortPartition> next = new ArrayList<>();
    for (SortPartition partition : partitions) {
      PartitionSplit split = splits.remove(partition);
      next.addAll(split == null ? List.of(partition) : split.finish());
    }
    keepWanted(next);
  }

  private void keepWanted(List<SortPartition> candidates) {
    partitions = new ArrayList<>();
    long start = rowsDroppedBefore;
    for (SortPartition partition : candidates) {
      long end = start + partition.rows();
      if (end > range.from() && start < range.to()) {
        partitions.add(partition);
      } else {
        partition.release();
        rowsDroppedBefore = end <= range.from() ? end : rowsDroppedBefore;
      }
      start = end;
    }
  }

  /** The most rows that a partition with rows of this one's size may have. */
  private long limit(SortPartition partition) {
    return Math.max(
        MARGIN + 1,
        Math.min(partitionLimit, setup.workingRows(partition.bytes() / partition.rows())));
  }

  private @Nullable Phase splitOrSort() {
    // Every split holds a sample, so only a few for each worker are under way at once.
    partitions.stream()
        .filter(partition -> partition.rows() > limit(partition))
        .limit(2L * workers)
        .forEach(partition -> splits.put(partition, newSplit(partition)));
    if (!splits.isEmpty()) {
      return forEachChunk(State.SAMPLING, PartitionSplit::sample);
    }
    state = State.SORTING;
    parts = new SortedRows.Part[partitions.size()];
    if (partitions.stream().mapToLong(SortPartition::rows).sum() <= FEW_ROWS) {
      Arrays.setAll(parts, index -> sort(partitions.get(index)));
      return null;
    }
    return Phase.forEach(
        partitions.size(), (index, worker) -> parts[index] = sort(partitions.get(index)));
  }

  private PartitionSplit newSplit(SortPartition partition) {
    long limit = limit(partition);
    long wanted = Math.max(MARGIN, MARGIN * partition.rows() / limit);
    long buckets = Math.min(wanted, setup.store().maxBuckets());
    return new PartitionSplit(partition, (int) Math.min(buckets, limit), limit / 2, setup, random);
  }

  private Phase forEachChunk(State next, ObjIntConsumer<PartitionSplit> work) {
    state = next;
    List<Runnable> actions = new ArrayList<>();
    for (PartitionSplit split : splits.values()) {
      IntStream.range(0, split.chunkCount())
          .forEach(chunk -> actions.add(() -> work.accept(split, chunk)));
    }
    return Phase.forEach(actions.size(), (trigger, worker) -> actions.get(trigger).run());
  }

  private SortedRows.Part sort(SortPartition partition) {
    try (BatchBuffer buffer = partition.load(partition.runs(), setup)) {
      partition.release();
      int rows = buffer.rows();
      int pageRows = (int) Math.min(SortedRows.MAX_PAGE_ROWS, limit(partition) / 4);
      int[] starts = new int[(rows + pageRows - 1) / pageRows + 1];
      Arrays.setAll(starts, page -> Math.min(rows, page * pageRows));
      Batch batch = buffer.view();
      Run run = setup.store().arrange(batch, BatchSort.sort(batch, setup.order()), starts);
      return new SortedRows.Part(run, starts.length - 1);
    }
  }
}

package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.CachedChunk;
import dev.sluice.runtime.cache.ColumnCache;
import dev.sluice.runtime.cache.PartStream;
import dev.sluice.runtime.cache.PinnedPart;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.RuntimeFilter;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table. Each row gets as little work as will decide it: parts and chunks are skipped by
 * their bounds, filters look at encoded values, and only the rows that pass are decoded.
 */
public final class TableScan implements Source {
  private static final int SMALLEST_TRIGGER = 64;
  private static final int TRIGGERS_PER_WORKER = 8;
  private static final int BATCHES_PER_WINDOW = 4;
  private static final int MAX_TRIGGERS = 1 << 28;
  private static final int GRAIN_ROWS = 4 * CachedChunk.ROWS;

  private final Table table;
  private final OperatorContext context;
  private final ColumnCache cache;
  private final ScanConditions conditions;
  private final int[] columns;
  private final List<ScanPart> parts = new ArrayList<>();
  private final int[] firstTriggers;
  private final long keptRows;
  private final int triggerRows;
  private final StreamQuota streams;
  private final AtomicInteger openTasks = new AtomicInteger();
  private final LongAdder rowsRead = new LongAdder();
  private final LongAdder rowsSkipped = new LongAdder();

  /**
   * Made when the scan's segment starts.
   *
   * @param runtimeFilters the filter for each of the scan's runtime filters, or null for none
   */
  public TableScan(
      PlanNode.Scan scan,
      OperatorContext context,
      ColumnCache cache,
      Function<PlanNode.RuntimeFilterRef, @Nullable RuntimeFilter> runtimeFilters) {
    this.table = scan.table();
    this.context = context;
    this.cache = cache;
    this.conditions = new ScanConditions(scan, context, runtimeFilters);
    this.columns = conditions.columns();
    int[] kept = IntStream.range(0, table.partCount()).filter(this::needsReading).toArray();
    this.keptRows = Arrays.stream(kept).mapToLong(table::rowCount).sum();
    this.triggerRows = chooseTriggerRows();
    this.firstTriggers = new int[kept.length];
    for (int part : kept) {
      long triggers = table.isCacheable() ? (table.rowCount(part) - 1) / triggerRows + 1 : 1;
      firstTriggers[parts.size()] = triggerCount();
      parts.add(new ScanPart(part, triggerCount(), Math.toIntExact(triggers)));
    }
    long streamBytes = PartStream.expectedBytes(table, columns);
    this.streams = new StreamQuota(PartStream.affordable(streamBytes, context.memory()));
    claimRoomForStreams(streamBytes);
  }

  @Override
  public int triggerCount() {
    return parts.isEmpty() ? 0 : parts.get(parts.size() - 1).endTrigger();
  }

  @Override
  public int grain() {
    return table.isCacheable() && triggerRows > SMALLEST_TRIGGER
        ? Math.max(1, GRAIN_ROWS / triggerRows)
        : 1;
  }

  @Override
  public SourceTask newTask(int worker) {
    long most = table.isCacheable() ? keptRows : CachedChunk.ROWS;
    int batchRows = (int) Math.min(context.batchRows(), most);
    int windowRows = (int) Math.min(windowRows(), most);
    ScanWindow window = new ScanWindow(context.memory(), columns.length, windowRows, batchRows);
    FilterChain filters = new FilterChain(conditions.newFilters(context));
    ScanCursor cursor = new ScanCursor(this, context.memory());
    SourceTask task = new ScanTask(cursor, window, filters, conditions.output(), context.memory());
    openTasks.incrementAndGet();
    return task;
  }

  @Override
  public List<String> details() {
    return List.of("%,d rows read, %,d skipped".formatted(rowsRead.sum(), rowsSkipped.sum()));
  }

  ScanPart partOf(int trigger) {
    int found = Arrays.binarySearch(firstTriggers, trigger);
    return parts.get(found >= 0 ? found : ~found - 1);
  }

  StreamQuota streams() {
    return streams;
  }

  int triggerRows() {
    return triggerRows;
  }

  int width() {
    return columns.length;
  }

  long rowCount(ScanPart part) {
    return table.rowCount(part.index());
  }

  PinnedPart pin(int part) {
    return cache.pin(table, part, columns);
  }

  /** Whether any of these rows may pass, going by the bounds of their chunks. */
  boolean admits(CachedChunk[] chunks, int rows) {
    boolean excluded = conditions.excludes(chunks);
    (excluded ? rowsSkipped : rowsRead).add(rows);
    return !excluded;
  }

  /** A scan that ends early leaves parts half done, which the last task to close lets go. */
  void taskClosed() {
    if (openTasks.decrementAndGet() == 0) {
      parts.forEach(ScanPart::release);
      context.memory().dropClaim();
    }
  }

  /**
   * A stream frees its pages at the end of a part and needs as many for the next. Operators that
   * can spill, and the cache, must not take that room in between.
   */
  private void claimRoomForStreams(long streamBytes) {
    long bytes = Math.min(context.workers(), parts.size()) * streamBytes;
    context.memory().claim(Math.min(bytes, context.memory().queryShare() / 4));
  }

  private boolean needsReading(int part) {
    if (conditions.excludes(part)) {
      rowsSkipped.add(table.rowCount(part));
      return false;
    }
    return table.rowCount(part) > 0 || !table.isCacheable();
  }

  /** Filters see several batches at once, so that their few survivors still make long loops. */
  private long windowRows() {
    return Math.min((long) BATCHES_PER_WINDOW * context.batchRows(), CachedChunk.ROWS);
  }

  /** About a window, but less if the workers would otherwise have too few triggers to balance. */
  private int chooseTriggerRows() {
    long rows = windowRows();
    if (context.workers() > 1) {
      rows = Math.min(rows, keptRows / ((long) TRIGGERS_PER_WORKER * context.workers()));
    }
    return (int)
        Long.highestOneBit(Math.max(rows, Math.max(SMALLEST_TRIGGER, keptRows / MAX_TRIGGERS)));
  }
}

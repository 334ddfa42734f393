package dev.sluice.runtime.scan;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Units;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One worker's part in a scan. It filters a window of rows at a time. A window that passes whole
 * goes out as it is; the survivors of the others are collected until they make a worthwhile batch.
 */
final class ScanTask implements SourceTask {
  /** Windows shrink until filtering one takes about this long. */
  private static final long WINDOW_NANOS = 100_000;

  private static final int SMALLEST_WINDOW = 4;
  private static final int WINDOWS_PER_STEP = 8;

  private final UnitCursor cursor;
  private final FilterChain filters;
  private final Window window;
  private final Reservation memory;
  private final int[] output;
  private final int capacity;
  private int windowRows;
  private int usedOfRun;

  /** Whether the window's survivors have yet to be collected. */
  private boolean windowWaits;

  private @Nullable BatchBuffer collected;
  private int collectedRows;
  private boolean collectsHeapValues;

  ScanTask(UnitCursor cursor, ScanConditions conditions, OperatorContext context, int capacity) {
    this.cursor = cursor;
    this.filters = new FilterChain(conditions.newFilters(context, capacity));
    this.memory = context.memory();
    this.window = new Window(memory, cursor.chunks().length, capacity);
    this.output = conditions.output();
    this.capacity = capacity;
    this.windowRows = bounded(WINDOW_NANOS / (1 + filters.nanosPerRow()));
  }

  @Override
  public @Nullable Batch step(Units units) {
    long nanos = 0;
    for (int turn = 0; turn < WINDOWS_PER_STEP && nanos < WINDOW_NANOS; turn++) {
      if (!windowWaits) {
        if (usedOfRun == cursor.runRows()) {
          usedOfRun = 0;
          boolean keepValid = collectedRows > 0 && collectsHeapValues;
          if (cursor.advance(units, keepValid) != UnitCursor.Move.MOVED) {
            return flush();
          }
        }
        nanos += filterWindow();
      }
      Batch batch = windowWaits ? takeWindow() : null;
      if (batch != null) {
        return batch;
      }
    }
    return null;
  }

  @Override
  public boolean isBusy() {
    return windowWaits || collectedRows > 0 || usedOfRun < cursor.runRows() || cursor.isBusy();
  }

  @Override
  public void close() {
    cursor.close();
  }

  private long filterWindow() {
    int rows = Math.min(windowRows, cursor.runRows() - usedOfRun);
    if (rows == 0) {
      return 0;
    }
    window.moveTo(cursor.chunks(), usedOfRun, rows);
    usedOfRun += rows;
    long nanos = filters.apply(window);
    windowWaits = window.selected() > 0;
    if (nanos > 2 * WINDOW_NANOS) {
      windowRows = bounded(windowRows / 2.0);
    } else if (nanos < WINDOW_NANOS / 2) {
      windowRows = bounded(windowRows * 2.0);
    }
    return nanos;
  }

  private @Nullable Batch takeWindow() {
    int rows = window.selected();
    if (collectedRows + rows > capacity) {
      return flush();
    }
    windowWaits = false;
    if (collectedRows == 0 && (window.isDense() || isWorthwhile(rows))) {
      Vector[] vectors = new Vector[output.length];
      for (int c = 0; c < vectors.length; c++) {
        vectors[c] = window.decode(output[c]);
      }
      return new Batch(rows, vectors);
    }
    BatchBuffer buffer = collector();
    for (int c = 0; c < output.length; c++) {
      window.chunk(output[c]).gather(window.selection(), rows, buffer.column(c), collectedRows);
    }
    collectedRows += rows;
    return isWorthwhile(collectedRows) ? flush() : null;
  }

  private boolean isWorthwhile(int rows) {
    return rows > capacity / 2;
  }

  private BatchBuffer collector() {
    if (collected == null) {
      List<Type> types = Arrays.stream(output).mapToObj(c -> window.chunk(c).type()).toList();
      collected = new BatchBuffer(memory, types, capacity);
      collectsHeapValues = types.stream().anyMatch(Type::usesHeap);
    }
    if (collectedRows == 0) {
      collected.reset();
    }
    return collected;
  }

  private @Nullable Batch flush() {
    if (collected == null || collectedRows == 0) {
      return null;
    }
    collected.setRows(collectedRows);
    collectedRows = 0;
    return collected.view();
  }

  private int bounded(double rows) {
    return (int) Math.min(capacity, Math.max(SMALLEST_WINDOW, rows));
  }
}

package dev.sluice.runtime.scan;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One worker's part in a scan. It filters a window of rows at a time. A window that passes whole
 * goes out as it is; the survivors of the others are collected until they fill a batch.
 */
final class ScanTask implements SourceTask {
  /** Windows shrink until filtering one takes about this long. */
  private static final long WINDOW_NANOS = 100_000;

  private static final int SMALLEST_WINDOW = 4;
  private static final int WINDOWS_PER_STEP = 8;

  private final ScanCursor cursor;
  private final ScanWindow window;
  private final FilterChain filters;
  private final int[] output;
  private final Reservation memory;
  private int windowRows;
  private int usedOfRun;

  /** How many of the window's survivors have been put out or collected. */
  private int delivered;

  private @Nullable BatchBuffer collected;
  private int collectedRows;
  private boolean collectsHeapValues;

  ScanTask(
      ScanCursor cursor, ScanWindow window, FilterChain filters, int[] output, Reservation memory) {
    this.cursor = cursor;
    this.window = window;
    this.filters = filters;
    this.output = output;
    this.memory = memory;
    this.windowRows = bounded(WINDOW_NANOS / (1 + filters.nanosPerRow()));
  }

  @Override
  public @Nullable Batch step(Triggers triggers) {
    long nanos = 0;
    for (int turn = 0; turn < WINDOWS_PER_STEP && nanos < WINDOW_NANOS; turn++) {
      if (!hasSurvivors()) {
        if (usedOfRun == cursor.runRows()) {
          usedOfRun = 0;
          if (!cursor.advance(triggers, collectedRows > 0 && collectsHeapValues)) {
            return flush();
          }
        }
        nanos += filterWindow();
      }
      Batch batch = hasSurvivors() ? deliver() : null;
      if (batch != null) {
        return batch;
      }
    }
    return null;
  }

  @Override
  public boolean isBusy() {
    return hasSurvivors() || collectedRows > 0 || usedOfRun < cursor.runRows() || cursor.isBusy();
  }

  @Override
  public void close() {
    cursor.close();
  }

  private boolean hasSurvivors() {
    return delivered < window.selected();
  }

  private long filterWindow() {
    int rows = Math.min(windowRows, cursor.runRows() - usedOfRun);
    if (rows == 0) {
      return 0;
    }
    window.moveTo(cursor.chunks(), usedOfRun, rows);
    usedOfRun += rows;
    delivered = 0;
    long nanos = filters.apply(window);
    if (nanos > 2 * WINDOW_NANOS) {
      windowRows = bounded(windowRows / 2.0);
    } else if (nanos < WINDOW_NANOS / 2) {
      windowRows = bounded(windowRows * 2.0);
    }
    return nanos;
  }

  private @Nullable Batch deliver() {
    if (window.isDense() && collectedRows > 0) {
      return flush();
    }
    int from = delivered;
    int rows = Math.min(window.selected() - from, window.batchRows() - collectedRows);
    delivered += rows;
    if (window.isDense()) {
      return window.decode(output, from, rows);
    }
    BatchBuffer buffer = collector();
    for (int c = 0; c < output.length; c++) {
      window
          .chunk(output[c])
          .gather(window.selection(), from, rows, buffer.column(c), collectedRows);
    }
    collectedRows += rows;
    return collectedRows == window.batchRows() ? flush() : null;
  }

  private BatchBuffer collector() {
    if (collected == null) {
      List<Type> types = Arrays.stream(output).mapToObj(c -> window.chunk(c).type()).toList();
      collected = new BatchBuffer(memory, types, window.batchRows());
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
    return (int) Math.min(window.capacity(), Math.max(SMALLEST_WINDOW, rows));
  }
}

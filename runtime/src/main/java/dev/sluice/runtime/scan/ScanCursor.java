package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.CachedChunk;
import dev.sluice.runtime.cache.PartStream;
import dev.sluice.runtime.cache.PinnedPart;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Triggers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One worker's way through its triggers of a scan, a run of encoded rows at a time. */
final class ScanCursor implements AutoCloseable {
  private static final int NONE = -1;

  private final TableScan scan;
  private final Reservation memory;
  private final CachedChunk[] chunks;
  private int runRows;

  /** A trigger that has been taken but not started, because it lies in another part. */
  private int waitingTrigger = NONE;

  private @Nullable ScanPart part;

  /** The part's columns if they are all cached; the workers share them. */
  private @Nullable PinnedPart columns;

  /** Those that are cached of the part that this worker streams. */
  private @Nullable PinnedPart streamed;

  private @Nullable PartStream stream;
  private int triggersTaken;
  private long row;
  private long triggerEnd;

  ScanCursor(TableScan scan, Reservation memory) {
    this.scan = scan;
    this.memory = memory;
    this.chunks = new CachedChunk[scan.width()];
  }

  /** The columns of the current run. */
  CachedChunk[] chunks() {
    return chunks;
  }

  int runRows() {
    return runRows;
  }

  boolean isBusy() {
    return stream != null || row < triggerEnd || waitingTrigger != NONE;
  }

  /**
   * Moves to the next run, which may be empty. False if there are no more triggers, or if moving
   * would end the life of heap values that must stay valid.
   *
   * @param keepValid whether the caller still refers to heap values of earlier runs
   */
  boolean advance(Triggers triggers, boolean keepValid) {
    runRows = 0;
    if (stream != null) {
      if (!keepValid) {
        readOn(stream);
      }
      return !keepValid;
    }
    while (row == triggerEnd && stream == null) {
      if (waitingTrigger == NONE && !triggers.hasNext()) {
        return false;
      }
      waitingTrigger = waitingTrigger == NONE ? triggers.next() : waitingTrigger;
      ScanPart current = part;
      if (current == null
          || waitingTrigger < current.firstTrigger()
          || waitingTrigger >= current.endTrigger()) {
        if (keepValid) {
          return false;
        }
        current = scan.partOf(waitingTrigger);
        enter(current);
      }
      startTrigger(current);
    }
    if (stream == null) {
      int rows =
          (int) Math.min(Objects.requireNonNull(columns).seek(row, chunks), triggerEnd - row);
      row += rows;
      runRows = scan.admits(chunks, rows) ? rows : 0;
    }
    return true;
  }

  @Override
  public void close() {
    try {
      leave();
    } finally {
      scan.taskClosed();
    }
  }

  private void readOn(PartStream open) {
    int rows = open.next(chunks);
    if (rows == 0) {
      leave();
      ScanPart postponed = scan.streams().finish();
      if (postponed != null) {
        streamed = scan.pin(postponed.index());
        stream = streamed.stream(memory);
      }
    } else if (scan.admits(chunks, rows)) {
      runRows = rows;
    }
  }

  private void enter(ScanPart next) {
    leave();
    part = next;
    columns = next.enter(scan::pin);
    if (columns != null && !columns.isComplete()) {
      streamed = columns;
      columns = null;
      if (scan.streams().startOrPostpone(next)) {
        stream = streamed.stream(memory);
      } else {
        streamed.close();
      }
    }
  }

  private void startTrigger(ScanPart current) {
    if (columns != null) {
      row = (long) (waitingTrigger - current.firstTrigger()) * scan.triggerRows();
      triggerEnd = Math.min(row + scan.triggerRows(), scan.rowCount(current));
    }
    triggersTaken++;
    waitingTrigger = NONE;
  }

  private void leave() {
    PinnedPart own = streamed;
    PartStream open = stream;
    try (own;
        open) {
      if (part != null) {
        part.leave(triggersTaken);
      }
      part = null;
      columns = null;
      streamed = null;
      stream = null;
      triggersTaken = 0;
    }
  }
}

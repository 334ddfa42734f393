package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.Chunk;
import dev.sluice.runtime.cache.PartStream;
import dev.sluice.runtime.cache.PinnedPart;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Units;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One worker's way through its units of a scan, a run of encoded rows at a time. */
final class UnitCursor implements AutoCloseable {
  private static final int NONE = -1;

  private final TableScan scan;
  private final Reservation memory;
  private final Chunk[] chunks;
  private int runRows;

  /** A unit that has been taken but not started, because it lies in another part. */
  private int waitingUnit = NONE;

  private @Nullable ScanPart part;

  /** The part's columns if they are all cached; the workers share them. */
  private @Nullable PinnedPart columns;

  /** Those that are cached of the part that this worker streams. */
  private @Nullable PinnedPart streamed;

  private @Nullable PartStream stream;
  private int unitsTaken;
  private long row;
  private long unitEnd;

  UnitCursor(TableScan scan, Reservation memory) {
    this.scan = scan;
    this.memory = memory;
    this.chunks = new Chunk[scan.width()];
  }

  /** The columns of the current run. */
  Chunk[] chunks() {
    return chunks;
  }

  int runRows() {
    return runRows;
  }

  boolean isBusy() {
    return stream != null || row < unitEnd || waitingUnit != NONE;
  }

  /**
   * Moves to the next run, which may be empty. False if there are no more units, or if moving would
   * end the life of heap values that must stay valid.
   *
   * @param keepValid whether the caller still refers to heap values of earlier runs
   */
  boolean advance(Units units, boolean keepValid) {
    runRows = 0;
    if (stream != null) {
      if (!keepValid) {
        readOn(stream);
      }
      return !keepValid;
    }
    while (row == unitEnd && stream == null) {
      if (waitingUnit == NONE && !units.hasNext()) {
        return false;
      }
      waitingUnit = waitingUnit == NONE ? units.next() : waitingUnit;
      ScanPart current = part;
      if (current == null
          || waitingUnit < current.firstUnit()
          || waitingUnit >= current.endUnit()) {
        if (keepValid) {
          return false;
        }
        current = scan.partOf(waitingUnit);
        enter(current);
      }
      startUnit(current);
    }
    if (stream == null) {
      int rows = (int) Math.min(Objects.requireNonNull(columns).seek(row, chunks), unitEnd - row);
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

  private void startUnit(ScanPart current) {
    if (columns != null) {
      row = (long) (waitingUnit - current.firstUnit()) * scan.unitRows();
      unitEnd = Math.min(row + scan.unitRows(), scan.rowCount(current));
    }
    unitsTaken++;
    waitingUnit = NONE;
  }

  private void leave() {
    PinnedPart own = streamed;
    PartStream open = stream;
    try (own;
        open) {
      if (part != null) {
        part.leave(unitsTaken);
      }
      part = null;
      columns = null;
      streamed = null;
      stream = null;
      unitsTaken = 0;
    }
  }
}

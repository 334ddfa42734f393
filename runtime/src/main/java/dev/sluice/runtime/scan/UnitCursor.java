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
  /** What came of an attempt to move on. */
  enum Move {
    /** There is a new run, which may be empty. */
    MOVED,
    /** The next move would end the life of the heap values in earlier runs. */
    WOULD_INVALIDATE,
    /** The worker has no more units. */
    ENDED
  }

  private static final int NONE = -1;

  private final TableScan scan;
  private final Reservation memory;
  private final Chunk[] chunks;
  private int runRows;

  /** A unit that has been taken but not started, because it lies in another part. */
  private int waitingUnit = NONE;

  private @Nullable ScanPart part;
  private @Nullable PinnedPart columns;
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
   * Moves to the next run.
   *
   * @param keepValid whether the caller still refers to heap values of earlier runs
   */
  Move advance(Units units, boolean keepValid) {
    runRows = 0;
    if (stream != null) {
      return keepValid ? Move.WOULD_INVALIDATE : readOn(stream);
    }
    while (row == unitEnd && stream == null) {
      if (waitingUnit == NONE && !units.hasNext()) {
        return Move.ENDED;
      }
      waitingUnit = waitingUnit == NONE ? units.next() : waitingUnit;
      ScanPart current = part;
      if (current == null
          || waitingUnit < current.firstUnit()
          || waitingUnit >= current.endUnit()) {
        if (keepValid) {
          return Move.WOULD_INVALIDATE;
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
    return Move.MOVED;
  }

  @Override
  public void close() {
    try {
      leave();
    } finally {
      scan.taskClosed();
    }
  }

  private Move readOn(PartStream open) {
    int rows = open.next(chunks);
    if (rows == 0) {
      leave();
    } else if (scan.admits(chunks, rows)) {
      runRows = rows;
    }
    return Move.MOVED;
  }

  private void enter(ScanPart next) {
    leave();
    part = next;
    columns = next.enter(scan::pin);
    if (columns != null && !columns.isComplete()) {
      stream = columns.stream(memory);
    }
  }

  private void startUnit(ScanPart current) {
    if (columns != null && stream == null) {
      row = (long) (waitingUnit - current.firstUnit()) * scan.unitRows();
      unitEnd = Math.min(row + scan.unitRows(), scan.rowCount(current));
    }
    unitsTaken++;
    waitingUnit = NONE;
  }

  private void leave() {
    PinnedPart own = columns != null && !columns.isComplete() ? columns : null;
    PartStream open = stream;
    try (own;
        open) {
      if (part != null) {
        part.leave(unitsTaken);
      }
      part = null;
      columns = null;
      stream = null;
      unitsTaken = 0;
    }
  }
}

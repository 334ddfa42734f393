package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.PinnedPart;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One part as one scan sees it. It has a unit for every few rows, whether it is cached or not,
 * because that may change until the first worker gets to it. If it is cached then, it stays pinned
 * and the units are shared out. If not, one worker streams all of it, and its other units are
 * empty.
 */
final class ScanPart {
  private final int index;
  private final int firstUnit;
  private final int units;
  private @Nullable PinnedPart pinned;
  private boolean entered;
  private int unitsDone;

  ScanPart(int index, int firstUnit, int units) {
    this.index = index;
    this.firstUnit = firstUnit;
    this.units = units;
  }

  int index() {
    return index;
  }

  int firstUnit() {
    return firstUnit;
  }

  int endUnit() {
    return firstUnit + units;
  }

  /**
   * The part's columns, for a worker that has one of its units; null if another streams it. Columns
   * that are not complete belong to the caller, to stream and to close.
   */
  synchronized @Nullable PinnedPart enter(IntFunction<PinnedPart> pin) {
    if (entered) {
      return pinned;
    }
    entered = true;
    PinnedPart columns = pin.apply(index);
    pinned = columns.isComplete() ? columns : null;
    return columns;
  }

  /** Says that a worker has done this many units, and that nothing refers to their rows now. */
  synchronized void leave(int done) {
    unitsDone += done;
    if (unitsDone == units) {
      release();
    }
  }

  synchronized void release() {
    if (pinned != null) {
      pinned.close();
      pinned = null;
    }
  }
}

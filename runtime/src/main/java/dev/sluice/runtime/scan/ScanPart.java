package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.PinnedPart;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One part as one scan sees it. It has a trigger for every few rows, whether it is cached or not,
 * because that may change until the first worker gets to it. If it is cached then, it stays pinned
 * and the triggers are shared out. If not, one worker streams all of it, and its other triggers are
 * empty.
 */
final class ScanPart {
  private final int index;
  private final int firstTrigger;
  private final int triggers;
  private @Nullable PinnedPart pinned;
  private boolean entered;
  private int triggersDone;

  ScanPart(int index, int firstTrigger, int triggers) {
    this.index = index;
    this.firstTrigger = firstTrigger;
    this.triggers = triggers;
  }

  int index() {
    return index;
  }

  int firstTrigger() {
    return firstTrigger;
  }

  int endTrigger() {
    return firstTrigger + triggers;
  }

  /**
   * The part's columns, for a worker that has one of its triggers; null if another streams it.
   * Columns that are not complete belong to the caller, to stream and to close.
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

  /** Says that a worker has done this many triggers, and that nothing refers to their rows now. */
  synchronized void leave(int done) {
    triggersDone += done;
    if (triggersDone == triggers) {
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

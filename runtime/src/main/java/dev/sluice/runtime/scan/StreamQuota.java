package dev.sluice.runtime.scan;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a scan from streaming more parts at once than memory allows. A worker never waits: a part
 * that it may not start is left for those that are streaming, to take when they finish theirs.
 */
final class StreamQuota {
  private final Queue<ScanPart> postponed = new ArrayDeque<>();
  private int free;

  StreamQuota(int streams) {
    this.free = streams;
  }

  /** Whether the caller may stream the part. If not, another worker will. */
  synchronized boolean startOrPostpone(ScanPart part) {
    if (free == 0) {
      postponed.add(part);
      return false;
    }
    free--;
    return true;
  }

  /** Called at the end of a stream; returns the part that the caller must stream next, if any. */
  synchronized @Nullable ScanPart finish() {
    ScanPart next = postponed.poll();
    free += next == null ? 1 : 0;
    return next;
  }
}

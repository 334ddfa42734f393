package dev.sluice.runtime.join;

import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Which rows of one probe batch have matched. When the probe is split, all its halves share this,
 * and the last to finish puts out the rows that have no match. Flags are only ever set, so the
 * halves need no lock; counting down makes their writes visible to the last.
 */
final class MatchFlags {
  final byte[] matched;

  /** The rows for which the condition of a mark join was NULL with some candidate. */
  final byte[] unknown;

  private final AtomicInteger halves = new AtomicInteger(1);
  private boolean shared;

  MatchFlags(int capacity) {
    matched = new byte[capacity];
    unknown = new byte[capacity];
  }

  /** Flags for a new batch: these, unless another worker may still be using them. */
  MatchFlags renewed() {
    if (shared) {
      return new MatchFlags(matched.length);
    }
    Arrays.fill(matched, (byte) 0);
    Arrays.fill(unknown, (byte) 0);
    halves.set(1);
    return this;
  }

  MatchFlags forOneMoreHalf() {
    shared = true;
    halves.incrementAndGet();
    return this;
  }

  /** Ends one half, and says whether it was the last. */
  boolean finishHalf() {
    return halves.decrementAndGet() == 0;
  }

  /** Writes the flags as a column, for rows that go back to disk. */
  Vector save(VectorBuffer into, int rows) {
    for (int row = 0; row < rows; row++) {
      into.set(row, matched[row] | (unknown[row] << 1));
    }
    return into.view();
  }

  void restore(Vector saved, int rows) {
    for (int row = 0; row < rows; row++) {
      matched[row] = (byte) (saved.get(row) & 1);
      unknown[row] = (byte) (saved.get(row) >> 1);
    }
  }
}

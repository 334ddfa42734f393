package dev.sluice.runtime.join;

import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Which rows of one probe batch have matched. When the probe is split, all its pieces share this,
 * and the last to finish puts out the rows that have no match. Flags are only ever set, so the
 * pieces need no lock; counting down makes their writes visible to the last.
 */
final class Verdicts {
  final byte[] matched;

  /** The rows for which the condition of a mark join was NULL with some candidate. */
  final byte[] unknown;

  private final AtomicInteger pieces = new AtomicInteger(1);
  private boolean shared;

  Verdicts(int capacity) {
    matched = new byte[capacity];
    unknown = new byte[capacity];
  }

  /** Verdicts for a new batch: these, unless another worker may still be using them. */
  Verdicts renewed() {
    if (shared) {
      return new Verdicts(matched.length);
    }
    Arrays.fill(matched, (byte) 0);
    Arrays.fill(unknown, (byte) 0);
    pieces.set(1);
    return this;
  }

  Verdicts forOneMorePiece() {
    shared = true;
    pieces.incrementAndGet();
    return this;
  }

  /** Ends one piece, and says whether it was the last. */
  boolean finishPiece() {
    return pieces.decrementAndGet() == 0;
  }

  /** Writes the verdicts as a column, for rows that go back to disk. */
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

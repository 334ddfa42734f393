package dev.sluice.runtime.scan;

import java.util.ArrayList;
import java.util.List;

/**
 * One worker's filters, in the order that has lately been cheapest: by the time that each takes to
 * drop a row.
 */
final class FilterChain {
  /** What the chain may do with a filter. */
  enum Role {
    /** Run it at any point. */
    MOVABLE,
    /** It can fail, so run it only after all that the query put before it. */
    GUARDED,
    /** Run it at any point or not at all: a join will drop the same rows later. */
    OPTIONAL
  }

  /** A filter and what has been observed of it. */
  static final class Link {
    private final RowFilter filter;
    private final Role role;
    private double nanosPerRow;
    private double passShare = 0.5;
    private long rowsIn;
    private long rowsOut;
    private long nanos;
    private int nap = 1;
    private int asleepFor;

    Link(RowFilter filter, Role role, double guessedNanosPerRow) {
      this.filter = filter;
      this.role = role;
      this.nanosPerRow = guessedNanosPerRow;
    }

    private double nanosPerDrop() {
      return nanosPerRow / Math.max(1 - passShare, 0.001);
    }

    /** A useless filter sleeps ever longer, but is tried again: sorted data changes on the way. */
    private void review() {
      if (asleepFor > 0) {
        asleepFor--;
      } else if (rowsIn >= TELLING_ROWS) {
        nanosPerRow = (double) nanos / rowsIn;
        passShare = (double) rowsOut / rowsIn;
        rowsIn = 0;
        rowsOut = 0;
        nanos = 0;
        boolean useless = role == Role.OPTIONAL && passShare > USELESS_PASS_SHARE;
        nap = useless ? Math.min(2 * nap, LONGEST_NAP) : 1;
        asleepFor = useless ? nap : 0;
      }
    }
  }

  private static final int TELLING_ROWS = 256;
  private static final double USELESS_PASS_SHARE = 0.75;
  private static final int LONGEST_NAP = 32;
  private static final int LONGEST_ROUND = 16;

  private final List<Link> written;
  private final List<Link> order = new ArrayList<>();
  private int roundWindows = 1;
  private int windowsLeft = 1;

  FilterChain(List<Link> written) {
    this.written = written;
    reorder();
  }

  /** What a row costs if it passes every filter. */
  double nanosPerRow() {
    return written.stream().mapToDouble(link -> link.nanosPerRow).sum();
  }

  /** Narrows the window's selection, and returns the nanoseconds that took. */
  long apply(ScanWindow window) {
    if (written.isEmpty()) {
      return 0;
    }
    long start = System.nanoTime();
    long now = start;
    for (int i = 0; i < order.size() && window.selected() > 0; i++) {
      Link link = order.get(i);
      link.rowsIn += window.selected();
      link.filter.apply(window);
      link.rowsOut += window.selected();
      long before = now;
      now = System.nanoTime();
      link.nanos += now - before;
    }
    if (--windowsLeft == 0) {
      roundWindows = Math.min(2 * roundWindows, LONGEST_ROUND);
      windowsLeft = roundWindows;
      written.forEach(Link::review);
      reorder();
    }
    return now - start;
  }

  private void reorder() {
    order.clear();
    List<Link> waiting = new ArrayList<>(written);
    waiting.removeIf(link -> link.asleepFor > 0);
    while (!waiting.isEmpty()) {
      Link best = waiting.get(0);
      boolean guardsPending = false;
      for (Link link : waiting) {
        boolean ready = link.role != Role.GUARDED || !guardsPending;
        if (ready && link.nanosPerDrop() < best.nanosPerDrop()) {
          best = link;
        }
        guardsPending |= link.role != Role.OPTIONAL;
      }
      waiting.remove(best);
      order.add(best);
    }
  }
}

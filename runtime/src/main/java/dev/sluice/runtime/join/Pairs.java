package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;

/**
 * One step's worth of (probe row, build row) pairs, and the gathering of their columns.
 *
 * <p>Where rows have many matches the pairs are kept as <em>runs</em>, so a probe column is a fill
 * and a build column a copy. Otherwise, or as soon as some are dropped, they are two lists of rows.
 */
final class Pairs {
  /** From this average length, runs are faster than lists. */
  private static final int LONG_RUN = 12;

  /** Short ranges are written out this many rows at a time, to save a branch on their length. */
  private static final int STRIDE = 4;

  private final int[] probeRows;
  private final int[] buildRows;
  private final int[] runRows;
  private final int[] runStarts;
  private final int[] runLengths;
  private int runs;
  private int size;
  private boolean listed;

  /** Whether the probe rows are 0, 1, 2 and so on, so that their columns need no gathering. */
  private boolean inOrder;

  Pairs(int capacity) {
    probeRows = new int[capacity + STRIDE];
    buildRows = new int[capacity + STRIDE];
    runRows = new int[capacity];
    runStarts = new int[capacity];
    runLengths = new int[capacity];
  }

  /** Takes up to {@code limit} pairs from what remains, and at most {@code quota} for each row. */
  void take(Matches matches, int limit, int quota) {
    int entries = matches.size - matches.next;
    if (matches.pairs == entries && entries <= limit) {
      takeSingles(matches, entries);
      return;
    }
    int count = 0;
    int room = limit;
    int entry = matches.next;
    while (room > 0 && entry < matches.size) {
      int wanted = Math.min(matches.lengths[entry], quota);
      int length = Math.min(wanted, room);
      runRows[count] = matches.rows[entry];
      runStarts[count] = matches.starts[entry];
      runLengths[count++] = length;
      matches.starts[entry] += length;
      matches.lengths[entry] -= length;
      room -= length;
      entry += length == wanted ? 1 : 0;
    }
    runs = count;
    size = limit - room;
    matches.next = entry;
    matches.pairs -= size;
    listed = false;
    inOrder = false;
    if (size < LONG_RUN * runs) {
      list();
    }
  }

  int size() {
    return size;
  }

  int[] probeRows() {
    list();
    return probeRows;
  }

  int[] buildRows() {
    list();
    return buildRows;
  }

  /** Keeps the pairs at these ascending positions. */
  void keep(int[] positions, int count) {
    if (count == size) {
      return;
    }
    if (count > 0) {
      list();
    }
    for (int i = 0; i < count; i++) {
      probeRows[i] = probeRows[positions[i]];
      buildRows[i] = buildRows[positions[i]];
    }
    size = count;
    listed = true;
    inOrder = false;
  }

  Vector probeColumn(Vector source, VectorBuffer into) {
    if (inOrder) {
      return source;
    }
    if (listed) {
      return into.gather(source, probeRows, size);
    }
    into.reset();
    for (int run = 0, at = 0; run < runs; at += runLengths[run++]) {
      fill(into.values() + 8L * at, runLengths[run], source.get(runRows[run]));
      for (int i = 0; source.isNull(runRows[run]) && i < runLengths[run]; i++) {
        into.setNull(at + i);
      }
    }
    return into.view();
  }

  Vector buildColumn(Vector source, VectorBuffer into) {
    if (listed) {
      return into.gather(source, buildRows, size);
    }
    if (runs == 1) {
      return source.skip(runStarts[0]);
    }
    into.reset();
    for (int run = 0, at = 0; run < runs; at += runLengths[run++]) {
      into.copyWords(source.skip(runStarts[run]), runLengths[run], at);
    }
    return into.view();
  }

  private void takeSingles(Matches matches, int count) {
    System.arraycopy(matches.rows, matches.next, probeRows, 0, count);
    System.arraycopy(matches.starts, matches.next, buildRows, 0, count);
    size = count;
    listed = true;
    inOrder = probeRows[count - 1] == count - 1;
    matches.clear();
  }

  private void list() {
    if (listed) {
      return;
    }
    listed = true;
    for (int run = 0, at = 0; run < runs; at += runLengths[run++]) {
      int row = runRows[run];
      int start = runStarts[run] - at;
      int end = at + runLengths[run];
      int i = at;
      do {
        for (int j = 0; j < STRIDE; j++) {
          probeRows[i + j] = row;
          buildRows[i + j] = start + i + j;
        }
        i += STRIDE;
      } while (i < end);
    }
  }

  private static void fill(long address, int count, long word) {
    for (int i = 0; i < count; i++) {
      Memory.putWord(address, i, word);
    }
  }
}

package dev.sluice.runtime.join;

/**
 * What remains of a probe: for each probe row that has candidates left, their range in the table.
 * Its size in pairs is known exactly, so it can be cut into halves of equal work, through the
 * middle of one row's range if need be.
 *
 * <pre>
 * row 0: 4 matches, row 1: 1000, row 2: 6   splits into   row 0: 4, row 1: the first 501
 *                                                          row 1: the other 499, row 2: 6
 * </pre>
 */
final class Matches {
  final int[] rows;
  final int[] starts;
  final int[] lengths;

  /** The entries from {@code next} up to {@code size} remain. */
  int next;

  int size;
  long pairs;

  Matches(int capacity) {
    rows = new int[capacity];
    starts = new int[capacity];
    lengths = new int[capacity];
  }

  /** Starts on the ranges that a lookup found, one for each probe row. */
  void reset(long[] ranges, int count) {
    int found = 0;
    long total = 0;
    for (int row = 0; row < count; row++) {
      int length = Ranges.length(ranges[row]);
      rows[found] = row;
      starts[found] = Ranges.start(ranges[row]);
      lengths[found] = length;
      found += -length >>> 31;
      total += length;
    }
    next = 0;
    size = found;
    pairs = total;
  }

  /** Starts on what another worker split off. */
  void reset(Matches half) {
    next = 0;
    size = half.size;
    pairs = half.pairs;
    copy(half, 0, this, size);
  }

  void clear() {
    next = 0;
    size = 0;
    pairs = 0;
  }

  /** Gives up the last half of the pairs. */
  Matches split() {
    long wanted = pairs / 2;
    int first = size;
    long given = 0;
    while (given < wanted) {
      given += lengths[--first];
    }
    Matches half = new Matches(size - first);
    half.size = size - first;
    half.pairs = wanted;
    copy(this, first, half, half.size);

    int kept = (int) (given - wanted);
    half.starts[0] += kept;
    half.lengths[0] -= kept;
    lengths[first] = kept;
    size = kept > 0 ? first + 1 : first;
    pairs -= wanted;
    return half;
  }

  /**
   * Moves to the front the entries that have candidates left and whose rows are not yet settled,
   * including those that were passed over. Only for a probe that goes round more than once.
   */
  void rewind(byte[] settled) {
    int kept = 0;
    pairs = 0;
    for (int i = 0; i < size; i++) {
      int length = lengths[i] & (settled[rows[i]] - 1);
      rows[kept] = rows[i];
      starts[kept] = starts[i];
      lengths[kept] = length;
      kept += -length >>> 31;
      pairs += length;
    }
    next = 0;
    size = kept;
  }

  private static void copy(Matches from, int first, Matches to, int count) {
    System.arraycopy(from.rows, first, to.rows, 0, count);
    System.arraycopy(from.starts, first, to.starts, 0, count);
    System.arraycopy(from.lengths, first, to.lengths, 0, count);
  }
}

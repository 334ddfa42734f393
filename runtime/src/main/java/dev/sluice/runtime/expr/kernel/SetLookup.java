package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Whether each value is among some constants. Every value is reduced to a key of one word: itself,
 * a double's canonical form, or a heap value's length and hash. Only the last kind can be shared by
 * different values, so only its hits are compared in full.
 */
public final class SetLookup extends StrictKernel {
  private final Vector items;
  private final boolean hasReferences;
  private final WordSet keys;
  private final long[] sortedKeys;
  private final long[] wordsByKey;
  private int[] hits = {};

  /** There is at least one item and none is NULL. They must stay valid while this is used. */
  public SetLookup(Vector items, int count) {
    this.items = items;
    this.hasReferences = items.hasReferences(count);
    this.wordsByKey =
        IntStream.range(0, count)
            .mapToObj(items::get)
            .sorted(Comparator.comparingLong(this::key))
            .mapToLong(Long::longValue)
            .toArray();
    this.sortedKeys = Arrays.stream(wordsByKey).map(this::key).toArray();
    this.keys = new WordSet(Arrays.stream(sortedKeys).distinct().toArray());
  }

  @Override
  protected void compute(Vector[] arguments, int rows, Vector out, Heap heap) {
    long from = arguments[0].values();
    long to = out.values();
    if (hasReferences) {
      headers(from, to, rows, items.values());
      keys.test(to, to, rows);
      confirm(from, to, rows);
    } else if (items.type().isFloating()) {
      for (int row = 0; row < rows; row++) {
        Memory.putWord(to, row, Words.canonicalDouble(Memory.getWord(from, row)));
      }
      keys.test(to, to, rows);
    } else {
      keys.test(from, to, rows);
    }
  }

  private long key(long word) {
    if (items.type().isFloating()) {
      return Words.canonicalDouble(word);
    }
    return hasReferences && Heap.isReference(word) ? Heap.header(word) : word;
  }

  /** Short and long values mix unpredictably, so a short one reads a harmless address instead. */
  private static void headers(long from, long to, int rows, long harmless) {
    for (int row = 0; row < rows; row++) {
      long word = Memory.getWord(from, row);
      long reference = (~word & (word << 1)) >> 63;
      long header = Memory.getLong(Bits.choose(reference, Heap.entry(word), harmless));
      Memory.putWord(to, row, Bits.choose(reference, header, word));
    }
  }

  private void confirm(long from, long to, int rows) {
    if (hits.length < rows) {
      hits = new int[rows];
    }
    int[] listed = hits;
    int count = 0;
    for (int row = 0; row < rows; row++) {
      listed[count] = row;
      count += (int) Memory.getWord(to, row);
    }
    for (int i = 0; i < count; i++) {
      if (!contains(Memory.getWord(from, listed[i]))) {
        Memory.putWord(to, listed[i], 0);
      }
    }
  }

  private boolean contains(long word) {
    long key = key(word);
    int at = 0;
    for (int length = sortedKeys.length; length > 1; length -= length / 2) {
      at += (length / 2) & (int) -Bits.less(sortedKeys[at + length / 2 - 1], key);
    }
    for (; at < sortedKeys.length && sortedKeys[at] == key; at++) {
      if (Heap.equal(wordsByKey[at], word)) {
        return true;
      }
    }
    return false;
  }
}

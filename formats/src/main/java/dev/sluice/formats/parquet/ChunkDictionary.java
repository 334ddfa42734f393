package dev.sluice.formats.parquet;

import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The distinct values of a chunk, and each row's place among them.
 *
 * @param indexes one for each value that was given
 */
record ChunkDictionary(long[] entries, int[] indexes) {
  /** A dictionary pays only if its entries are used this often, on average. */
  private static final int LEAST_USES = 4;

  private static final int MOST_TEXT_BYTES = 1 << 20;

  /** Null if the values are too varied. Doubles count as equal only if their bits are. */
  static @Nullable ChunkDictionary of(Type type, long[] words) {
    long[] entries = new long[words.length / LEAST_USES];
    int[] indexes = new int[words.length];
    int[] slots = new int[4 * Integer.highestOneBit(entries.length + 1)];
    Arrays.fill(slots, -1);
    boolean heap = type.usesHeap();
    int size = 0;
    long textBytes = 0;
    for (int i = 0; i < words.length; i++) {
      long word = words[i];
      boolean reference = heap && Heap.isReference(word);
      int slot = (int) Hashing.mix(reference ? Heap.header(word) : word) & (slots.length - 1);
      while (slots[slot] >= 0 && !same(entries[slots[slot]], word, reference)) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] < 0) {
        textBytes += reference ? Heap.length(word) : 0;
        if (size == entries.length || textBytes > MOST_TEXT_BYTES) {
          return null;
        }
        entries[size] = word;
        slots[slot] = size++;
      }
      indexes[i] = slots[slot];
    }
    return size == 0 ? null : new ChunkDictionary(Arrays.copyOf(entries, size), indexes);
  }

  /** The bits that an index needs; never 0, which some readers mishandle. */
  int bitWidth() {
    return 32 - Integer.numberOfLeadingZeros((entries.length - 1) | 1);
  }

  private static boolean same(long entry, long word, boolean reference) {
    return reference ? Heap.equal(entry, word) : entry == word;
  }
}

package dev.sluice.runtime.cache;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Numbers the texts of one column across all parts of its table. Equal texts thus get the same word
 * in every chunk, so that joins and groups compare no bytes, and a filter judges each text once.
 *
 * <p>It only grows. Any thread may look up without a lock; adding takes one.
 */
public final class Dictionary {
  /** The code of NULL, whose word is 0. */
  public static final int NULL_CODE = 0;

  /** What {@link #code} answers when there is no room for a new text. */
  static final int FULL = -1;

  private static final int MAX_CODES = 1 << 15;
  private static final long MAX_HEAP_BYTES = 2 << 20;

  /** An open-addressing table of codes, at most half full, and the word for each code. */
  private record Index(AtomicIntegerArray slots, long[] words) {
    Index(long[] words) {
      this(new AtomicIntegerArray(2 * words.length), words);
    }

    /** The code of the word, or else the complement of the free slot where it belongs. */
    int find(long word) {
      long key = Heap.isReference(word) ? Heap.header(word) : word;
      int mask = slots.length() - 1;
      for (int slot = (int) (key * Hashing.GOLDEN >>> Long.numberOfLeadingZeros(mask)); ; slot++) {
        int code = slots.getAcquire(slot & mask);
        if (code == NULL_CODE) {
          return ~(slot & mask);
        }
        if (Heap.equal(words[code], word)) {
          return code;
        }
      }
    }
  }

  private final Reservation memory;
  private final Heap heap;
  private final long maxHeapBytes;
  private volatile Index index = new Index(new long[64]);
  private volatile int size = 1;
  private volatile boolean sealed;

  Dictionary(Reservation memory) {
    this.memory = memory;
    this.heap = new Heap(memory);
    this.maxHeapBytes = Math.min(MAX_HEAP_BYTES, memory.poolLimit() / 256);
  }

  /** The word for each code in any chunk written so far. The length is a power of two. */
  public long[] words() {
    return index.words();
  }

  int size() {
    return size;
  }

  /** The code of a text, which is added if it is new; or {@link #FULL}. */
  int code(long word) {
    int code = index.find(word);
    return code >= 0 ? code : add(word);
  }

  /** Whether the column has too many different texts for further chunks to use codes. */
  boolean isSealed() {
    return sealed;
  }

  void seal() {
    sealed = true;
  }

  void free() {
    memory.close();
  }

  private synchronized int add(long word) {
    int found = index.find(word);
    if (found >= 0) {
      return found;
    }
    int code = size;
    if (code == MAX_CODES || heap.usedBytes() + Text.length(word) > maxHeapBytes) {
      seal();
      return FULL;
    }
    if (code == index.words().length) {
      index = doubled();
    }
    index.words()[code] = heap.copy(word);
    size = code + 1;
    // Last, so that whoever finds the code also sees its word and a size that covers it.
    index.slots().setRelease(~index.find(word), code);
    return code;
  }

  private Index doubled() {
    long[] words = index.words();
    Index larger = new Index(Arrays.copyOf(words, 2 * words.length));
    for (int code = 1; code < words.length; code++) {
      larger.slots().setPlain(~larger.find(words[code]), code);
    }
    return larger;
  }
}

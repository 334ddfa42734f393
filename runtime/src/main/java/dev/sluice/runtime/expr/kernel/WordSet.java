package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Hashing;
import java.util.Arrays;

/**
 * A fixed set of words with a test that never branches. Each word lies in one of the two slots that
 * it hashes to (cuckoo hashing), and free slots hold some member, so they need no mark.
 */
final class WordSet {
  private static final int MAX_EVICTIONS = 64;

  private long[] slots = {};
  private long first;
  private long second;

  /** There must be at least one word. */
  WordSet(long[] words) {
    int size = Integer.highestOneBit(words.length) * 8;
    for (int attempt = 1; !build(words, size, attempt); attempt++) {
      size *= attempt % 4 == 0 ? 2 : 1;
    }
  }

  /** Writes 1 for each word that is a member, and 0 for the others. */
  void test(long from, long to, int rows) {
    long[] table = slots;
    int mask = table.length - 1;
    long a = first;
    long b = second;
    for (int row = 0; row < rows; row++) {
      long word = Memory.getWord(from, row);
      long absent =
          Bits.notEqual(table[hash(word, a) & mask], word)
              & Bits.notEqual(table[hash(word, b) & mask], word);
      Memory.putWord(to, row, absent ^ 1);
    }
  }

  private static int hash(long word, long multiplier) {
    return (int) (((word ^ (word >>> 32)) * multiplier) >>> 32);
  }

  private boolean build(long[] words, int size, int attempt) {
    first = Hashing.mix(2L * attempt) | 1;
    second = Hashing.mix(2L * attempt + 1) | 1;
    slots = new long[size];
    boolean[] taken = new boolean[size];
    Arrays.fill(slots, words[0]);
    for (long word : words) {
      if (!insert(word, taken)) {
        return false;
      }
    }
    return true;
  }

  /** Whatever was in the word's slot moves to its other slot, and so on until one is free. */
  private boolean insert(long word, boolean[] taken) {
    int mask = slots.length - 1;
    long homeless = word;
    int slot = hash(word, first) & mask;
    for (int i = 0; i < MAX_EVICTIONS; i++) {
      long evicted = slots[slot];
      slots[slot] = homeless;
      if (!taken[slot]) {
        taken[slot] = true;
        return true;
      }
      homeless = evicted;
      slot ^= (hash(evicted, first) ^ hash(evicted, second)) & mask;
    }
    return false;
  }
}

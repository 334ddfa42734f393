package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;

/** What the build has seen of one key: the range of its words, and what else it holds. */
final class KeyBounds {
  long min = Long.MAX_VALUE;
  long max = Long.MIN_VALUE;
  boolean hasNull;

  void add(Vector key, int rows) {
    long low = min;
    long high = max;
    if (key.mayHaveNulls() || key.type().isFloating()) {
      for (int row = 0; row < rows; row++) {
        if (key.isNull(row)) {
          hasNull = true;
        } else {
          long word = key.type().isFloating() ? Words.canonicalDouble(key.get(row)) : key.get(row);
          low = Math.min(low, word);
          high = Math.max(high, word);
        }
      }
    } else {
      long values = key.values();
      for (int row = 0; row < rows; row++) {
        long word = Memory.getWord(values, row);
        low = Math.min(low, word);
        high = Math.max(high, word);
      }
    }
    min = low;
    max = high;
  }

  void merge(KeyBounds other) {
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    hasNull |= other.hasNull;
  }

  /** Whether equal values have equal words, as they do unless some lie in a heap. */
  boolean wordsAreValues(Type type) {
    return !(type.usesHeap() && Heap.isReference(max));
  }

  /** How many words the range holds, as a double because that may be 2<sup>64</sup>. */
  double span() {
    return min > max ? 0 : max - min >= 0 ? (max - min) + 1.0 : (double) max - min;
  }
}

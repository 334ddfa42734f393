package dev.sluice.formats.decode;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;

/**
 * Turns stored values into the words of a SQL type, in place, and refuses those that the type
 * cannot hold. Stored integers arrive sign-extended, and stored bytes as the words of VARBINARY.
 */
public interface Conversion {
  Conversion NONE = (words, count, heap) -> {};

  void apply(long words, int count, Heap heap);

  /** A conversion that takes the values one at a time, for types where speed matters less. */
  static Conversion each(OfValue conversion) {
    return (words, count, heap) -> {
      for (int i = 0; i < count; i++) {
        Memory.putWord(words, i, conversion.word(Memory.getWord(words, i), heap));
      }
    };
  }

  /** Converts one value. */
  interface OfValue {
    long word(long stored, Heap heap);
  }
}

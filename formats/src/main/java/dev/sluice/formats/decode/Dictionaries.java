package dev.sluice.formats.decode;

import dev.sluice.runtime.memory.Memory;

/** Decodes dictionary codes. */
public final class Dictionaries {
  private Dictionaries() {}

  /** Replaces each index by the word that it points to among {@code size} entries. */
  public static void lookUp(long words, int count, long entries, int size) {
    for (int i = 0; i < count; i++) {
      long index = Memory.getWord(words, i);
      if (index < 0 || index >= size) {
        throw new MalformedException("an index lies outside its dictionary");
      }
      Memory.putWord(words, i, Memory.getLong(entries + 8 * index));
    }
  }
}

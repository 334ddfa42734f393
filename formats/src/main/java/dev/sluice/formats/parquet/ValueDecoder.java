package dev.sluice.formats.parquet;

import dev.sluice.runtime.vector.Heap;

/** The values of one page that are not NULL, in order. */
interface ValueDecoder {
  /** Writes the next {@code count} values as words; long byte strings go into the heap. */
  void read(long words, int count, Heap heap);
}

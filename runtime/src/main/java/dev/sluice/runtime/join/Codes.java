package dev.sluice.runtime.join;

import dev.sluice.runtime.vector.Batch;

/** The codes of a batch of keys, and room to work on them. Each worker has its own. */
final class Codes {
  final long[] codes;

  /** A number for each row, whose meaning is up to the method that is using it. */
  final int[] numbers;

  final int[] pending;
  int count;

  /** Where loads that only warm the cache end up, so that the compiler keeps them. */
  long warmed;

  /** For how many more batches this worker skips the {@link Prefilter}. */
  int prefilterRest;

  Codes(int capacity) {
    codes = new long[capacity];
    numbers = new int[capacity];
    pending = new int[capacity];
  }

  Codes encode(KeyCoder coder, Batch keys) {
    coder.encode(keys, codes);
    count = keys.rows();
    return this;
  }
}

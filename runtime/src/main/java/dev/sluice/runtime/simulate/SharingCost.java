package dev.sluice.runtime.simulate;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Measures what it costs to write to memory that another core wrote last. */
final class SharingCost {
  private static final int PASSES_PER_SAMPLE = 2000;
  private static final int SAMPLES = 31;

  /** For a machine with one core, where there is nothing to measure. */
  private static final long ASSUMED_NANOS = 100;

  /** Not measured while the class is initialised: the second thread would wait for that to end. */
  private static long measured = -1;

  private SharingCost() {}

  static synchronized long nanos() {
    if (measured < 0) {
      measured = measure();
    }
    return measured;
  }

  /** Two threads pass a counter to and fro, so each pass moves its cache line once. */
  private static long measure() {
    if (Runtime.getRuntime().availableProcessors() < 2) {
      return ASSUMED_NANOS;
    }
    AtomicInteger counter = new AtomicInteger();
    Thread partner = new Thread(() -> pass(counter, 1, SAMPLES * PASSES_PER_SAMPLE));
    partner.setDaemon(true);
    partner.start();
    long[] samples = new long[SAMPLES];
    for (int sample = 0; sample < SAMPLES; sample++) {
      long start = System.nanoTime();
      pass(counter, sample * PASSES_PER_SAMPLE, (sample + 1) * PASSES_PER_SAMPLE);
      samples[sample] = (System.nanoTime() - start) / PASSES_PER_SAMPLE;
    }
    Arrays.sort(samples);
    return samples[SAMPLES / 2];
  }

  private static void pass(AtomicInteger counter, int from, int to) {
    for (int mine = from; mine < to; mine += 2) {
      for (int spins = 0; counter.get() != mine; spins++) {
        if (spins > 1000) {
          // The other thread has lost its core.
          LockSupport.parkNanos(1);
        }
      }
      counter.incrementAndGet();
    }
  }
}

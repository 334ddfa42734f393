package dev.sluice.runtime.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Measures what it costs to write to memory that another core wrote last. */
final class SharingCost {
  private static final int ROUND_TRIPS_PER_SAMPLE = 100;
  private static final long MEASURING_NANOS = 100_000_000;

  /** A pass that takes longer than this was not between two running threads. */
  private static final long PLAUSIBLE_NANOS = 2000;

  /** For a machine that has no second core to spare. */
  private static final long ASSUMED_NANOS = 100;

  /** Not set while the class is initialised: the second thread would wait for that to end. */
  private static long measured = -1;

  private SharingCost() {}

  static synchronized long nanos() {
    if (measured < 0) {
      measured = measure();
    }
    return measured;
  }

  /** Two threads pass a turn to and fro, so each pass moves its cache line once. */
  private static long measure() {
    AtomicBoolean partnersTurn = new AtomicBoolean();
    Thread partner = new Thread(() -> handBack(partnersTurn), "sluice-sharing-cost");
    partner.setDaemon(true);
    partner.start();
    List<Long> samples = new ArrayList<>();
    long deadline = System.nanoTime() + MEASURING_NANOS;
    for (long start = System.nanoTime(); start < deadline; start = System.nanoTime()) {
      for (int trip = 0; trip < ROUND_TRIPS_PER_SAMPLE; trip++) {
        partnersTurn.set(true);
        for (int spins = 1; partnersTurn.get(); spins++) {
          if (spins % 4096 == 0 && System.nanoTime() > deadline) {
            break;
          }
        }
      }
      samples.add((System.nanoTime() - start) / (2 * ROUND_TRIPS_PER_SAMPLE));
    }
    partner.interrupt();
    samples.removeIf(nanos -> nanos > PLAUSIBLE_NANOS);
    Collections.sort(samples);
    return samples.isEmpty() ? ASSUMED_NANOS : samples.get(samples.size() / 2);
  }

  private static void handBack(AtomicBoolean turn) {
    while (!Thread.currentThread().isInterrupted()) {
      if (turn.get()) {
        turn.set(false);
      }
    }
  }
}

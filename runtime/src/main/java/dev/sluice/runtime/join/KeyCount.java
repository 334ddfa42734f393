package dev.sluice.runtime.join;

import dev.sluice.runtime.vector.DistinctSketch;
import dev.sluice.runtime.vector.Hashing;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** An estimate of how many different keys a build has, to which all workers add. */
final class KeyCount {
  /** This gives a standard error of 3%. */
  private static final int SKETCH_BITS = 10;

  private final @Nullable DistinctSketch[] sketches;
  private final LongAdder rows = new LongAdder();

  KeyCount(int workers) {
    sketches = new DistinctSketch[workers];
  }

  /** Called by the worker that it names. It overwrites the codes. */
  void add(int worker, Codes codes) {
    DistinctSketch sketch = sketches[worker];
    if (sketch == null) {
      sketch = new DistinctSketch(SKETCH_BITS);
      sketches[worker] = sketch;
    }
    for (int row = 0; row < codes.count; row++) {
      codes.codes[row] = Hashing.mix(codes.codes[row]);
    }
    sketch.add(codes.codes, codes.count);
    rows.add(codes.count);
  }

  boolean isNearlyUnique() {
    return estimate() >= 0.92 * rows.sum();
  }

  /** A number of keys that is rarely exceeded. */
  long atMost() {
    return estimate() * 9 / 8;
  }

  private long estimate() {
    DistinctSketch all = new DistinctSketch(SKETCH_BITS);
    for (DistinctSketch sketch : sketches) {
      if (sketch != null) {
        all.merge(sketch);
      }
    }
    return all.estimate();
  }
}

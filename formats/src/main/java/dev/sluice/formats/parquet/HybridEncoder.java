package dev.sluice.formats.parquet;

import dev.sluice.formats.encode.ByteSink;
import java.util.function.IntUnaryOperator;

/** Writes what {@link HybridDecoder} reads. It decides between the two kinds of run by blocks. */
final class HybridEncoder {
  /** A multiple of eight, and few enough groups for a header of one byte. */
  private static final int BLOCK = 256;

  private HybridEncoder() {}

  static void encode(ByteSink out, int count, int width, IntUnaryOperator valueAt) {
    for (int done = 0; done < count; ) {
      int from = done;
      int first = valueAt.applyAsInt(from);
      int repeats = 1;
      while (from + repeats < count && valueAt.applyAsInt(from + repeats) == first) {
        repeats++;
      }
      int block = Math.min(BLOCK, count - from);
      if (repeats >= block) {
        out.putVarint((long) repeats << 1);
        out.put(first, (width + 7) / 8);
        done += repeats;
      } else {
        int groups = (block + 7) / 8;
        out.putVarint(groups << 1 | 1);
        out.putBits(8 * groups, width, i -> i < block ? valueAt.applyAsInt(from + i) : 0);
        done += block;
      }
    }
  }
}

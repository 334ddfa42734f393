package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Bytes;
import dev.sluice.formats.decode.FixedWidth;
import dev.sluice.runtime.memory.Memory;

/**
 * Decodes small numbers (levels, dictionary indexes, booleans) that are stored in runs. A run
 * either repeats one value or packs groups of eight, and the lowest bit of its header says which.
 * With a width of 2:
 *
 * <pre>
 * 0x0A 0x03        five times (0x0A &gt;&gt; 1) the value 3
 * 0x03 0xE4 0x00   one group (0x03 &gt;&gt; 1): 0 1 2 3 0 0 0 0
 * </pre>
 */
final class HybridDecoder {
  private final Bytes in;
  private final int width;

  // The current run. It is packed unless its address is 0.
  private long left;
  private long repeated;
  private long packed;
  private long bit;

  HybridDecoder(Bytes in, int width) {
    require(width <= 32, "a bit width is impossible");
    this.in = in;
    this.width = width;
  }

  /** For single bits with no runs around them. */
  static HybridDecoder ofBits(Bytes in) {
    HybridDecoder decoder = new HybridDecoder(in, 1);
    decoder.startPacked(in.remaining());
    return decoder;
  }

  /** For the levels of early writers, who filled each byte from the top. Reorders them in place. */
  static HybridDecoder ofBitsHighestFirst(Bytes in) {
    long length = in.remaining();
    HybridDecoder decoder = ofBits(in);
    for (long at = decoder.packed; at < decoder.packed + length; at++) {
      Memory.putByte(at, (byte) (Integer.reverse(Memory.getByte(at)) >>> 24));
    }
    return decoder;
  }

  /** Skips {@code count} values if they lie in one run that repeats {@code value}. */
  boolean skipRunOf(long value, int count) {
    ensureRun();
    boolean skips = packed == 0 && repeated == value && left >= count;
    if (skips) {
      left -= count;
    }
    return skips;
  }

  void read(long words, int count) {
    for (int done = 0; done < count; ) {
      ensureRun();
      int step = (int) Math.min(left, count - done);
      if (packed == 0) {
        FixedWidth.fill(words + 8L * done, step, repeated);
      } else {
        FixedWidth.bits(packed, bit, width, words + 8L * done, step);
        bit += (long) step * width;
      }
      left -= step;
      done += step;
    }
  }

  private void ensureRun() {
    while (left == 0) {
      long header = in.readVarint();
      require(header >>> 32 == 0, "a run is too long");
      if ((header & 1) == 0) {
        startRepeated(header >>> 1);
      } else if (width == 0) {
        startRepeated(8 * (header >>> 1));
      } else {
        startPacked(header >>> 1);
      }
    }
  }

  private void startRepeated(long count) {
    packed = 0;
    left = count;
    repeated = 0;
    for (int shift = 0; shift < width; shift += 8) {
      repeated |= (long) in.readByte() << shift;
    }
    require(repeated >>> width == 0, "a value is wider than its bit width");
  }

  /** Some writers leave out the padding of the last group. */
  private void startPacked(long groups) {
    long bytes = Math.min(groups * width, in.remaining());
    packed = in.take(bytes);
    bit = 0;
    left = 8 * bytes / width;
  }
}

package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Bytes;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;

/**
 * Decodes DELTA_BINARY_PACKED: a first value, then blocks of differences. A block states its least
 * difference, and each of its miniblocks packs what the differences exceed that by, at a width of
 * its own. So 7, 9, 12, 14 is: first 7, least 2, packed 0 1 0.
 */
final class DeltaDecoder implements ValueDecoder {
  private static final int LARGEST_BLOCK = 1 << 24;

  private final Bytes in;
  private final int unusedBits;
  private final int miniblocksPerBlock;
  private final int miniblockSize;
  private long valuesLeft;
  private long previous;
  private boolean started;

  // The current block and miniblock.
  private long leastDelta;
  private Bytes widths = new Bytes(0, 0);
  private int width;
  private long packed;
  private long bit;
  private int leftInMiniblock;

  /** Sums wrap around at {@code bits}, which is 32 or 64. */
  DeltaDecoder(Bytes in, int bits) {
    this.in = in;
    this.unusedBits = 64 - bits;
    long blockSize = in.readVarint();
    long miniblocks = in.readVarint();
    require(
        miniblocks > 0
            && blockSize >= miniblocks
            && blockSize <= LARGEST_BLOCK
            && blockSize % (8 * miniblocks) == 0,
        "a block size is impossible");
    this.miniblocksPerBlock = (int) miniblocks;
    this.miniblockSize = (int) (blockSize / miniblocks);
    this.valuesLeft = in.readVarint();
    this.previous = in.readZigzag();
    require(valuesLeft >>> 31 == 0, "a value count is impossible");
  }

  /** A decoder of the 32-bit numbers that {@code in} starts with; {@code in} moves past them. */
  static DeltaDecoder split(Bytes in) {
    DeltaDecoder numbers = new DeltaDecoder(in.copy(), 32);
    DeltaDecoder skipper = new DeltaDecoder(in, 32);
    for (skipper.valuesLeft--; skipper.valuesLeft > 0; ) {
      skipper.startMiniblock();
      skipper.valuesLeft -= skipper.miniblockSize;
    }
    return numbers;
  }

  @Override
  public void read(long words, int count, Heap heap) {
    for (int i = 0; i < count; i++) {
      Memory.putWord(words, i, next());
    }
  }

  long next() {
    require(valuesLeft > 0, "a page has too few values");
    if (started) {
      if (leftInMiniblock == 0) {
        startMiniblock();
      }
      leftInMiniblock--;
      previous += leastDelta + unpack();
    }
    started = true;
    valuesLeft--;
    return previous << unusedBits >> unusedBits;
  }

  private long unpack() {
    if (width == 0) {
      return 0;
    }
    long address = packed + (bit >>> 3);
    int shift = (int) bit & 7;
    bit += width;
    long bits = Memory.getLong(address) >>> shift;
    if (shift + width > 64) {
      bits |= Memory.getLong(address + 8) << (64 - shift);
    }
    return bits & (-1L >>> (64 - width));
  }

  private void startMiniblock() {
    if (widths.remaining() == 0) {
      leastDelta = in.readZigzag();
      widths = in.split(miniblocksPerBlock);
    }
    width = widths.readByte();
    require(width <= 64, "a bit width is impossible");
    // The last miniblock's padding may be missing at the end of a page.
    long needed = (Math.min(valuesLeft, miniblockSize) * width + 7) / 8;
    long padded = (long) miniblockSize * width / 8;
    packed = in.take(Math.max(needed, Math.min(padded, in.remaining())));
    bit = 0;
    leftInMiniblock = miniblockSize;
  }
}

package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.CachedChunk;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.table.ValueRange;

/**
 * Compares stored numbers with bounds, without decoding them and without a branch. The bounds are
 * moved instead: to find 9135 to 9200 in a chunk with base 9131, it looks for 4 to 69.
 *
 * <p>Numbers of one or two bytes that leave their top bit free are compared a whole word at a time.
 * In each byte, {@code n + (128 - 4)} has the top bit set if {@code n >= 4}, and {@code (128 + 69)
 * - n} has it set if {@code n <= 69}; neither carries into the next byte. A multiplication then
 * moves the top bits next to each other.
 */
record RangeFilter(ColumnRange range) implements RowFilter {
  private static final int PACKED_SPEEDUP = 16;
  private static final long BYTE_ONES = 0x0101010101010101L;
  private static final long SHORT_ONES = 0x0001000100010001L;
  private static final long GATHER_BYTES = 0x0002040810204081L;
  private static final long GATHER_SHORTS = 0x0000200040008001L;

  @Override
  public void apply(ScanWindow window) {
    CachedChunk chunk = window.chunk(range.column());
    ValueRange values = chunk.range();
    if (range.excludes(values)) {
      window.keep(0);
      return;
    }
    long min = values == null ? range.min() : Math.max(range.min(), values.min());
    long max = values == null ? range.max() : Math.min(range.max(), values.max());
    if (values == null || min > values.min() || max < values.max()) {
      boolean packed =
          values != null
              && chunk.width() <= 2
              && values.max() - values.min() <= chunk.mask() / 2
              && window.favoursMask(PACKED_SPEEDUP);
      if (packed) {
        comparePacked(chunk, min - chunk.base(), max - chunk.base(), window);
      } else {
        window.keep(compare(chunk, min - chunk.base(), max - min, window));
      }
    }
    if (chunk.nulls() != 0) {
      window.keep(dropNulls(chunk.nulls(), window.selection(), window.selected()));
    }
  }

  private static void comparePacked(CachedChunk chunk, long low, long high, ScanWindow window) {
    int groups = (window.rows() + 7) / 8;
    if (chunk.width() == 1) {
      compareBytes(chunk.values(), low, high, groups, window.verdicts());
    } else {
      compareShorts(chunk.values(), low, high, groups, window.verdicts());
    }
    window.keepVerdicts();
  }

  private static void compareBytes(long values, long low, long high, int groups, long verdicts) {
    long tops = BYTE_ONES << 7;
    long up = tops - low * BYTE_ONES;
    long down = tops + high * BYTE_ONES;
    for (int i = 0; i < groups; i++) {
      long word = Memory.getWord(values, i);
      long bits = ((word + up) & (down - word) & tops) * GATHER_BYTES >>> 56;
      Memory.putByte(verdicts + i, (byte) bits);
    }
  }

  private static void compareShorts(long values, long low, long high, int groups, long verdicts) {
    long tops = SHORT_ONES << 15;
    long up = tops - low * SHORT_ONES;
    long down = tops + high * SHORT_ONES;
    for (int i = 0; i < groups; i++) {
      long first = Memory.getLong(values + 16L * i);
      long second = Memory.getLong(values + 16L * i + 8);
      long both =
          ((first + up) & (down - first) & tops) >>> 4 | ((second + up) & (down - second) & tops);
      Memory.putByte(verdicts + i, (byte) (both * GATHER_SHORTS >>> 56));
    }
  }

  private static int compare(CachedChunk chunk, long low, long span, ScanWindow window) {
    return chunk.width() == 8
        ? selectWords(chunk.values(), low, span, window.selection(), window.selected())
        : selectListed(chunk, low, span, window.selection(), window.selected());
  }

  private static int selectListed(CachedChunk chunk, long low, long span, int[] rows, int count) {
    long start = chunk.values();
    long step = chunk.width();
    long mask = chunk.mask();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += within(Memory.getLong(start + row * step), low, span, mask);
    }
    return kept;
  }

  /** 1 or 0. A number below {@code low} wraps round, within the mask, to beyond the span. */
  private static int within(long loaded, long low, long span, long mask) {
    return (int) ((((loaded - low) & mask) + ~span) >>> 63);
  }

  private static int selectWords(long words, long low, long span, int[] rows, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      long distance = Memory.getWord(words, row) - low;
      // The top bit is the borrow of span - distance, taken as unsigned numbers.
      long beyond = (~span & distance) | (~(span ^ distance) & (span - distance));
      rows[kept] = row;
      kept += (int) (~beyond >>> 63);
    }
    return kept;
  }

  private static int dropNulls(long nulls, int[] rows, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += 1 - Memory.getByte(nulls + row);
    }
    return kept;
  }
}

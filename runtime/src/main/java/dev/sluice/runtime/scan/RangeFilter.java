package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.Chunk;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.table.ValueRange;

/**
 * Compares stored numbers with bounds, without decoding them and without a branch. The bounds are
 * moved instead: to find 9135 to 9200 in a chunk with base 9131, it looks for 4 to 69.
 */
record RangeFilter(ColumnRange range) implements RowFilter {
  @Override
  public void apply(Window window) {
    Chunk chunk = window.chunk(range.column());
    ValueRange values = chunk.range();
    if (range.excludes(values)) {
      window.keep(0);
      return;
    }
    long min = values == null ? range.min() : Math.max(range.min(), values.min());
    long max = values == null ? range.max() : Math.min(range.max(), values.max());
    if (values == null || min > values.min() || max < values.max()) {
      window.keep(compare(chunk, min - chunk.base(), max - min, window));
    }
    if (chunk.nulls() != 0) {
      window.keep(dropNulls(chunk.nulls(), window.selection(), window.selected()));
    }
  }

  private static int compare(Chunk chunk, long low, long span, Window window) {
    int count = window.selected();
    if (chunk.width() == 8) {
      return selectWords(chunk.values(), low, span, window.selection(), count);
    }
    return window.isDense()
        ? selectAll(chunk, low, span, window.blankSelection(), count)
        : selectListed(chunk, low, span, window.selection(), count);
  }

  private static int selectAll(Chunk chunk, long low, long span, int[] rows, int count) {
    long at = chunk.values();
    long step = chunk.width();
    long mask = chunk.mask();
    int kept = 0;
    for (int row = 0; row < count; row++, at += step) {
      rows[kept] = row;
      kept += within(Memory.getLong(at), low, span, mask);
    }
    return kept;
  }

  private static int selectListed(Chunk chunk, long low, long span, int[] rows, int count) {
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

package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.RuntimeFilter;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import org.jspecify.annotations.Nullable;

/**
 * The {@link RuntimeFilter} for one key of a build: an exact bitmap if the key's range is small
 * enough, and otherwise a Bloom filter whose three bits for a value lie in one word.
 */
final class KeySummary implements RuntimeFilter {
  private static final int BLOOM_BITS_PER_KEY = 16;

  /** A bitmap of this span still fits in the second-level cache. */
  private static final long SMALL_SPAN = 1 << 23;

  private final Type type;
  private final KeyBounds bounds;
  private final @Nullable DenseIndex bitmap;
  private final Block block;
  private final boolean shared;

  /** If {@code index} is a bitmap of just this key, it serves as the filter. */
  KeySummary(
      Type type, KeyBounds bounds, long rows, @Nullable DenseIndex index, Reservation memory) {
    this.type = type;
    this.bounds = bounds;
    boolean dense =
        !type.isFloating()
            && bounds.wordsAreValues(type)
            && bounds.span() <= Math.max(64 * rows, Math.min(SMALL_SPAN, rows << 16));
    shared = dense && index != null;
    bitmap = shared ? index : dense ? new DenseIndex((long) bounds.span(), memory) : null;
    block =
        bitmap != null
            ? bitmap.block()
            : memory.allocate(8 * Math.max(64, rows * BLOOM_BITS_PER_KEY / 64));
  }

  /** The memory that must be zeroed before the first key is added, if any. */
  @Nullable Block fresh() {
    return shared ? null : block;
  }

  /** Any worker may call it, with scratch of its own. */
  void add(Vector keys, int rows, Codes scratch) {
    if (bitmap == null) {
      long size = block.size() / 8;
      for (int row = 0; row < rows; row++) {
        long hash = Hashing.mix(identity(keys.get(row)));
        Memory.setBits(block.address() + offset(hash, size), bits(hash));
      }
    } else if (!shared) {
      for (int row = 0; row < rows; row++) {
        scratch.codes[row] = keys.get(row) - bounds.min;
      }
      scratch.count = rows;
      bitmap.insert(scratch, 0, 0);
    }
  }

  @Override
  public @Nullable ValueRange range() {
    return type.isPlain() ? new ValueRange(bounds.min, bounds.max) : null;
  }

  @Override
  public int select(Vector keys, int[] rows, int count) {
    long values = keys.values();
    if (bitmap != null) {
      return bitmap.select(values, bounds.min, rows, count);
    }
    long base = block.address();
    long size = block.size() / 8;
    boolean plain = type.isPlain();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      long word = Memory.getWord(values, row);
      long hash = Hashing.mix(plain ? word : identity(word));
      long missing = bits(hash) & ~Memory.getLong(base + offset(hash, size));
      rows[kept] = row;
      kept += (int) (((missing - 1) & ~missing) >>> 63);
    }
    return kept;
  }

  private long identity(long word) {
    if (type.isFloating()) {
      return Words.canonicalDouble(word);
    }
    return type.usesHeap() && Heap.isReference(word) ? Heap.header(word) : word;
  }

  private static long offset(long hash, long words) {
    return 8 * (((hash >>> 32) * words) >>> 32);
  }

  private static long bits(long hash) {
    return (1L << hash) | (1L << (hash >>> 6)) | (1L << (hash >>> 12));
  }
}

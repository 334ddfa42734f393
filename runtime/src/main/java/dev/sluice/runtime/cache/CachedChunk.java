package dev.sluice.runtime.cache;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A read-only run of one column's values, each in as few bytes as the run needs. A stored number is
 * the word minus {@code base}, or with a dictionary the word's code:
 *
 * <pre>
 * words  9131  9140  NULL  9386      base 9131, width 1
 * stored    0     9     0   255      nulls 0 0 1 0
 * </pre>
 *
 * <p>Kernels load eight bytes and mask off the neighbours, so one loop serves every width.
 *
 * @param width the bytes of a stored number, from 1 to 8; with 8 it is the word itself
 * @param nulls as in a {@link Vector}
 * @param range bounds on the values, if the type has them and they are known
 */
public record CachedChunk(
    Type type,
    long values,
    int width,
    long base,
    long nulls,
    @Nullable ValueRange range,
    @Nullable Dictionary dictionary) {

  /** The rows in every cached chunk but the last of a part. */
  public static final int ROWS = 8192;

  /** A view of values that are not encoded. */
  public static CachedChunk of(Vector vector) {
    return new CachedChunk(vector.type(), vector.values(), 8, 0, vector.nulls(), null, null);
  }

  /** The bits of an eight-byte load that belong to the stored number at its address. */
  public long mask() {
    return -1L >>> (64 - 8 * width);
  }

  /** The same chunk without its first {@code rows} rows. */
  public CachedChunk skip(int rows) {
    if (rows == 0) {
      return this;
    }
    long skippedNulls = nulls == 0 ? 0 : nulls + rows;
    return new CachedChunk(
        type, values + (long) rows * width, width, base, skippedNulls, range, dictionary);
  }

  /** The first {@code count} rows: in place if they are stored as words, else in {@code room}. */
  public Vector view(int count, VectorBuffer room) {
    if (width == 8) {
      return new Vector(type, values, nulls);
    }
    long to = room.values();
    if (dictionary != null) {
      lookUp(dictionary.words(), count, to);
    } else {
      widen(count, to);
      if (nulls != 0) {
        zeroNulls(nulls, count, to);
      }
    }
    return new Vector(type, to, nulls);
  }

  /**
   * Decodes {@code count} of the listed rows, from {@code rows[from]} on, into {@code out}, at row
   * {@code at}. Heap values are not copied.
   */
  public void gather(int[] rows, int from, int count, VectorBuffer out, int at) {
    long to = out.values() + 8L * at;
    if (dictionary != null) {
      lookUp(dictionary.words(), rows, from, count, to);
    } else {
      widen(rows, from, count, to);
    }
    if (nulls != 0) {
      long flags = out.nulls() + at;
      for (int i = 0; i < count; i++) {
        Memory.putByte(flags + i, Memory.getByte(nulls + rows[from + i]));
      }
      zeroNulls(flags, count, to);
    }
  }

  private void widen(int count, long to) {
    long at = values;
    long step = width;
    long mask = mask();
    long offset = base;
    for (int i = 0; i < count; i++, at += step) {
      Memory.putWord(to, i, (Memory.getLong(at) & mask) + offset);
    }
  }

  private void widen(int[] rows, int from, int count, long to) {
    long start = values;
    long step = width;
    long mask = mask();
    long offset = base;
    for (int i = 0; i < count; i++) {
      Memory.putWord(to, i, (Memory.getLong(start + rows[from + i] * step) & mask) + offset);
    }
  }

  private void lookUp(long[] words, int count, long to) {
    long at = values;
    long step = width;
    int mask = (int) mask() & (words.length - 1);
    for (int i = 0; i < count; i++, at += step) {
      Memory.putWord(to, i, words[Memory.getInt(at) & mask]);
    }
  }

  private void lookUp(long[] words, int[] rows, int from, int count, long to) {
    long start = values;
    long step = width;
    int mask = (int) mask() & (words.length - 1);
    for (int i = 0; i < count; i++) {
      Memory.putWord(to, i, words[Memory.getInt(start + rows[from + i] * step) & mask]);
    }
  }

  private static void zeroNulls(long flags, int count, long words) {
    for (int i = 0; i < count; i++) {
      Memory.putWord(words, i, Memory.getWord(words, i) & (Memory.getByte(flags + i) - 1L));
    }
  }
}

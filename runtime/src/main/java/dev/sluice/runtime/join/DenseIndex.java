package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Phase;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * An index for codes that fill a good part of their span: a bitmap, in which the number of set bits
 * before a code's own is its slot. Each word holds 32 bits of the map and, above them, the slot of
 * its first key. So a lookup is one load from two bits a possible key, and never a collision.
 */
final class DenseIndex implements KeyIndex {
  private static final int WORDS_PER_TRIGGER = 4096;

  private final Block block;
  private final long words;
  private final long span;
  private final AtomicInteger keys = new AtomicInteger();
  private @Nullable Ranges ranges;

  DenseIndex(long span, Reservation memory) {
    this.span = span;
    this.block = memory.allocate(8 * (span / 32 + 1));
    this.words = block.address();
  }

  @Override
  public Block block() {
    return block;
  }

  @Override
  public void insert(Codes rows, int firstRow, long marks) {
    // Keys often come in order, so bits for the same word are gathered before the atomic write.
    long word = 0;
    long bits = 0;
    for (int row = 0; row < rows.count; row++) {
      long code = rows.codes[row];
      if (code >>> 5 != word) {
        Memory.setBits(words + 8 * word, bits);
        word = code >>> 5;
        bits = 0;
      }
      bits |= 1L << (code & 31);
    }
    Memory.setBits(words + 8 * word, bits);
  }

  @Override
  public Phase seal(Reservation memory) {
    long count = block.size() / 8;
    return Phase.forEach(
        (int) ((count + WORDS_PER_TRIGGER - 1) / WORDS_PER_TRIGGER),
        (trigger, worker) -> {
          long from = (long) trigger * WORDS_PER_TRIGGER;
          number(words + 8 * from, (int) Math.min(WORDS_PER_TRIGGER, count - from));
        });
  }

  @Override
  public int keys() {
    return keys.get();
  }

  /**
   * Sets the rows' {@code numbers} to their keys' slots, which are their places if keys are unique.
   */
  void place(Codes rows) {
    for (int row = 0; row < rows.count; row++) {
      long code = rows.codes[row];
      rows.numbers[row] = slot(Memory.getLong(words + 8 * (code >>> 5)), code);
    }
  }

  @Override
  public Ranges group(Reservation memory) {
    // A code that is absent reads the slot of the next one, which may be one past the last.
    Block slots = memory.allocate(8L * (keys() + 1));
    ranges = new Ranges(slots.address(), 8, keys(), slots);
    return ranges;
  }

  @Override
  public void mark(Codes rows, long marks) {
    place(rows);
    for (int row = 0; row < rows.count; row++) {
      Memory.putWord(marks, row, Ranges.mark(rows.numbers[row], false));
    }
  }

  @Override
  public void lookup(Codes rows, long[] found) {
    long[] codes = rows.codes;
    int count = rows.count;
    long base = words;
    long limit = span;
    for (int row = 0; row < count; row++) {
      long code = clamp(codes[row], limit);
      long word = Memory.getLong(base + 8 * (code >>> 5));
      long present = ((int) word >>> code) & 1;
      found[row] = (((long) slot(word, code) << 32) | 1) & -present;
    }
    if (ranges != null) {
      ranges.resolve(found, count);
    }
  }

  /** Narrows a list of rows to those whose word, less {@code min}, is a code in the index. */
  int select(long values, long min, int[] rows, int count) {
    long base = words;
    long limit = span;
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      long code = clamp(Memory.getWord(values, row) - min, limit);
      rows[kept] = row;
      kept += (Memory.getInt(base + 8 * (code >>> 5)) >>> code) & 1;
    }
    return kept;
  }

  /** Takes a code outside the span to the first one past it, whose bit exists and is never set. */
  private static long clamp(long code, long span) {
    long outside = (code | (span - code)) >> 63;
    return code ^ ((code ^ span) & outside);
  }

  private static int slot(long word, long code) {
    return (int) (word >>> 32) + Integer.bitCount((int) word & ((1 << code) - 1));
  }

  /** Slots need not follow the order of the codes, so each trigger just claims the next ones. */
  private void number(long from, int count) {
    int total = 0;
    for (int i = 0; i < count; i++) {
      total += Integer.bitCount(Memory.getInt(from + 8L * i));
    }
    int next = keys.getAndAdd(total);
    for (int i = 0; i < count; i++) {
      Memory.putInt(from + 8L * i + 4, next);
      next += Integer.bitCount(Memory.getInt(from + 8L * i));
    }
  }
}

package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.CachedChunk;
import dev.sluice.runtime.cache.Dictionary;
import dev.sluice.runtime.memory.Memory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a condition on one text column once for each dictionary code, and then only looks the
 * verdicts up. A code is judged when a selected row first has it, so the condition sees no value
 * that it would not have seen row by row.
 */
final class DictionaryFilter implements RowFilter {
  // The low bit keeps the row, so a row whose code is not judged yet stays for a second pass.
  private static final byte FAILS = 0;
  private static final byte PASSES = 1;
  private static final byte UNKNOWN = 3;

  private static final int MASK_SPEEDUP = 3;
  private static final long BYTE_ONES = 0x0101010101010101L;

  private final int column;
  private final RowFilter condition;
  private @Nullable Dictionary dictionary;
  private byte[] verdicts = new byte[0];

  DictionaryFilter(int column, RowFilter condition) {
    this.column = column;
    this.condition = condition;
  }

  @Override
  public void apply(ScanWindow window) {
    CachedChunk chunk = window.chunk(column);
    Dictionary codes = chunk.dictionary();
    if (codes == null) {
      condition.apply(window);
      return;
    }
    cover(codes);
    if (window.favoursMask(MASK_SPEEDUP) ? lookUpAll(chunk, window) : lookUpListed(chunk, window)) {
      judge(chunk, window);
      lookUpListed(chunk, window);
    }
  }

  private void cover(Dictionary codes) {
    int known = codes.equals(dictionary) ? verdicts.length : 0;
    int needed = codes.words().length;
    if (known < needed) {
      dictionary = codes;
      verdicts = Arrays.copyOf(verdicts, needed);
      Arrays.fill(verdicts, known, needed, UNKNOWN);
    }
  }

  /** Like the other look-ups, it returns whether it met a code that is not judged yet. */
  private boolean lookUpAll(CachedChunk chunk, ScanWindow window) {
    int groups = (window.rows() + 7) / 8;
    long seen =
        chunk.width() == 1
            ? lookUpBytes(chunk.values(), verdicts, groups, window.verdicts())
            : lookUpShorts(chunk.values(), verdicts, groups, window.verdicts());
    window.keepVerdicts();
    return (seen & ~BYTE_ONES) != 0;
  }

  private static long lookUpBytes(long codes, byte[] table, int groups, long out) {
    int mask = 0xFF & (table.length - 1);
    long seen = 0;
    for (int i = 0; i < groups; i++) {
      long word = Memory.getWord(codes, i);
      long eight = lookUpFour(word, 8, table, mask) | lookUpFour(word >>> 32, 8, table, mask) << 32;
      seen |= eight;
      Memory.putByte(out + i, lowBits(eight));
    }
    return seen;
  }

  private static long lookUpShorts(long codes, byte[] table, int groups, long out) {
    int mask = table.length - 1;
    long seen = 0;
    for (int i = 0; i < groups; i++) {
      long eight =
          lookUpFour(Memory.getLong(codes + 16L * i), 16, table, mask)
              | lookUpFour(Memory.getLong(codes + 16L * i + 8), 16, table, mask) << 32;
      seen |= eight;
      Memory.putByte(out + i, lowBits(eight));
    }
    return seen;
  }

  /** The verdicts on the four lowest codes in a word, a byte each. */
  private static long lookUpFour(long codes, int bits, byte[] table, int mask) {
    return table[(int) codes & mask]
        | table[(int) (codes >>> bits) & mask] << 8
        | table[(int) (codes >>> 2 * bits) & mask] << 16
        | table[(int) (codes >>> 3 * bits) & mask] << 24;
  }

  /** The low bits of eight bytes, side by side. */
  private static byte lowBits(long bytes) {
    return (byte) ((bytes & BYTE_ONES) * 0x0102040810204080L >>> 56);
  }

  private boolean lookUpListed(CachedChunk chunk, ScanWindow window) {
    byte[] table = verdicts;
    int[] rows = window.selection();
    int count = window.selected();
    long start = chunk.values();
    long step = chunk.width();
    int mask = (int) chunk.mask() & (table.length - 1);
    int kept = 0;
    int seen = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      int verdict = table[Memory.getInt(start + row * step) & mask];
      rows[kept] = row;
      kept += verdict & PASSES;
      seen |= verdict;
    }
    window.keep(kept);
    return seen == UNKNOWN;
  }

  /** Runs the condition on the first row of each new code, and leaves the selection as it was. */
  private void judge(CachedChunk chunk, ScanWindow window) {
    int[] rows = window.selection();
    int[] candidates = Arrays.copyOf(rows, window.selected());
    int firsts = 0;
    for (int row : candidates) {
      if (verdicts[code(chunk, row)] == UNKNOWN) {
        verdicts[code(chunk, row)] = FAILS;
        rows[firsts++] = row;
      }
    }
    window.keep(firsts);
    condition.apply(window);
    for (int i = 0; i < window.selected(); i++) {
      verdicts[code(chunk, rows[i])] = PASSES;
    }
    System.arraycopy(candidates, 0, rows, 0, candidates.length);
    window.keep(candidates.length);
  }

  private static int code(CachedChunk chunk, int row) {
    return (int) (Memory.getLong(chunk.values() + (long) row * chunk.width()) & chunk.mask());
  }
}

package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.Chunk;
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

  private final int column;
  private final RowFilter condition;
  private @Nullable Dictionary dictionary;
  private byte[] verdicts = new byte[0];

  DictionaryFilter(int column, RowFilter condition) {
    this.column = column;
    this.condition = condition;
  }

  @Override
  public void apply(Window window) {
    Chunk chunk = window.chunk(column);
    Dictionary codes = chunk.dictionary();
    if (codes == null) {
      condition.apply(window);
      return;
    }
    cover(codes);
    int seen = window.isDense() ? lookUpAll(chunk, window) : lookUpListed(chunk, window);
    if (seen == UNKNOWN) {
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

  /** Returns all verdicts that it met, ORed together. */
  private int lookUpAll(Chunk chunk, Window window) {
    byte[] table = verdicts;
    int[] rows = window.blankSelection();
    int count = window.selected();
    long at = chunk.values();
    long step = chunk.width();
    int mask = (int) chunk.mask() & (table.length - 1);
    int kept = 0;
    int seen = 0;
    for (int row = 0; row < count; row++, at += step) {
      int verdict = table[Memory.getInt(at) & mask];
      rows[kept] = row;
      kept += verdict & PASSES;
      seen |= verdict;
    }
    window.keep(kept);
    return seen;
  }

  private int lookUpListed(Chunk chunk, Window window) {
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
    return seen;
  }

  /** Runs the condition on the first row of each new code, and leaves the selection as it was. */
  private void judge(Chunk chunk, Window window) {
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

  private static int code(Chunk chunk, int row) {
    return (int) (Memory.getLong(chunk.values() + (long) row * chunk.width()) & chunk.mask());
  }
}

package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;

/** A hash table of constant keys of any width, none with a NULL in it. For one thread. */
public final class KeyTable {
  private final Batch keys;
  private final long[] keyHashes;

  /** 0, or the number of a key plus 1. */
  private final int[] slots;

  private long[] hashes = {};

  /** The keys must stay valid while this is used. */
  public KeyTable(Batch keys) {
    this.keys = keys;
    keyHashes = new long[keys.rows()];
    slots = new int[4 * Integer.highestOneBit(keys.rows() + 1)];
    Hashing.hash(keys, keyHashes);
    for (int key = 0; key < keys.rows(); key++) {
      int slot = slotOf(keys, key, keyHashes[key]);
      slots[slot] = slots[slot] == 0 ? key + 1 : slots[slot];
    }
  }

  /** Writes for each row the number of the first key that equals it, or -1. */
  public void find(Batch rows, int[] found) {
    if (hashes.length < rows.rows()) {
      hashes = new long[rows.rows()];
    }
    Hashing.hash(rows, hashes);
    for (int row = 0; row < rows.rows(); row++) {
      found[row] = slots[slotOf(rows, row, hashes[row])] - 1;
    }
  }

  private int slotOf(Batch rows, int row, long hash) {
    int slot = (int) hash & (slots.length - 1);
    while (slots[slot] != 0
        && !(keyHashes[slots[slot] - 1] == hash && equal(slots[slot] - 1, rows, row))) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean equal(int key, Batch rows, int row) {
    for (int c = 0; c < keys.width(); c++) {
      Vector column = rows.column(c);
      long word = keys.column(c).get(key);
      if (column.isNull(row)
          || (word != column.get(row)
              && Words.compare(column.type(), word, column.get(row)) != 0)) {
        return false;
      }
    }
    return true;
  }
}

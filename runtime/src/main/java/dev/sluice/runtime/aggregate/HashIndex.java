package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds any key, through a directory with linear probing. A slot holds the upper half of a hash,
 * which also says where the slot belongs, and a group; so the directory grows without a look at the
 * entries.
 *
 * <p>A batch goes through in stages, each a short loop whose cache misses overlap: hash all rows;
 * take for each the first slot with its half hash, or claim an empty one; add the new groups;
 * compare the keys. The rare row that met another key with the same half hash then goes on alone.
 */
final class HashIndex implements GroupIndex, AutoCloseable {
  private static final long HALF_HASH = 0xFFFFFFFF00000000L;

  /** Up to this many slots fit in a core's cache, where few collisions matter more than size. */
  private static final int CACHED_SLOTS = 1 << 15;

  private final Reservation memory;
  private final GroupTable table;
  private final BitSet differing = new BitSet();
  private long[] hashes = {};
  private int[] newRows = {};
  private Block directory;
  private int slots = 8;

  /** Keeps the compiler from dropping loads that only serve to fill the cache. */
  @SuppressWarnings("unused")
  private long touched;

  HashIndex(Reservation memory, GroupTable table) {
    this.memory = memory;
    this.table = table;
    this.directory = memory.allocate(8L * slots).zeroed();
  }

  /** As {@link Hashing#hash}, but a NULL does not hash as 0 does, for here they are both keys. */
  static void hash(Batch keys, long[] hashes) {
    int rows = keys.rows();
    Arrays.fill(hashes, 0, rows, 0);
    for (int c = 0; c < keys.width(); c++) {
      Vector column = keys.column(c);
      if (column.mayHaveNulls()) {
        for (int row = 0; row < rows; row++) {
          hashes[row] += Hashing.GOLDEN & -Memory.getByte(column.nulls() + row);
        }
      }
      Hashing.combine(column, rows, hashes);
    }
  }

  @Override
  public void find(Batch keys, int[] groups) {
    int rows = keys.rows();
    if (hashes.length < rows) {
      hashes = new long[rows];
      newRows = new int[rows];
    }
    makeRoom(table.size() + rows);
    hash(keys, hashes);
    if (slots > CACHED_SLOTS) {
      touch(rows);
    }
    int added = probe(rows, groups);
    table.append(keys, newRows, added);
    if (added < rows) {
      differing.clear();
      table.compare(keys, groups, differing);
      for (int row = differing.nextSetBit(0); row >= 0; row = differing.nextSetBit(row + 1)) {
        groups[row] = findAlone(keys.slice(row, 1), hashes[row]);
      }
    }
  }

  /** Forgets all groups, as the table must. */
  void clear() {
    directory.zeroed();
  }

  @Override
  public void close() {
    directory.close();
  }

  /** The upper half of a slot. It is never 0, which is an empty slot. */
  private static long halfHash(long hash) {
    return (hash & HALF_HASH) | (1L << 32);
  }

  /** How far to shift a hash or a slot, to get the position where the search for it starts. */
  private int shift() {
    return Long.numberOfLeadingZeros(slots - 1);
  }

  private void touch(int rows) {
    long base = directory.address();
    int shift = shift();
    long sum = 0;
    for (int row = 0; row < rows; row++) {
      sum += Memory.getWord(base, (int) (hashes[row] >>> shift));
    }
    touched = sum;
  }

  /** Gives each row a candidate, and returns how many rows, listed in newRows, need a new group. */
  private int probe(int rows, int[] groups) {
    long base = directory.address();
    int shift = shift();
    int mask = slots - 1;
    int added = 0;
    for (int row = 0; row < rows; row++) {
      long half = halfHash(hashes[row]);
      int at = (int) (half >>> shift);
      long slot = Memory.getWord(base, at);
      while ((slot & HALF_HASH) != half) {
        if (slot == 0) {
          slot = half | table.group(table.size() + added);
          Memory.putWord(base, at, slot);
          newRows[added++] = row;
          break;
        }
        at = (at + 1) & mask;
        slot = Memory.getWord(base, at);
      }
      groups[row] = (int) slot;
    }
    return added;
  }

  private int findAlone(Batch key, long hash) {
    long half = halfHash(hash);
    for (int at = (int) (half >>> shift()); ; at = (at + 1) & (slots - 1)) {
      long slot = Memory.getWord(directory.address(), at);
      if (slot == 0) {
        int group = table.group(table.size());
        Memory.putWord(directory.address(), at, half | group);
        table.append(key, new int[] {0}, 1);
        return group;
      }
      if ((slot & HALF_HASH) == half) {
        BitSet different = new BitSet();
        table.compare(key, new int[] {(int) slot}, different);
        if (different.isEmpty()) {
          return (int) slot;
        }
      }
    }
  }

  private void makeRoom(int groups) {
    long wanted = Math.max(2L * groups, Math.min(4L * groups, CACHED_SLOTS));
    if (wanted <= slots) {
      return;
    }
    Block old = directory;
    int oldSlots = slots;
    slots = Math.toIntExact(Long.highestOneBit(2 * wanted - 1));
    directory = memory.allocate(8L * slots).zeroed();
    if (table.size() > 0) {
      reinsert(old.address(), oldSlots);
    }
    old.close();
  }

  private void reinsert(long old, int count) {
    long base = directory.address();
    int shift = shift();
    for (int i = 0; i < count; i++) {
      long slot = Memory.getWord(old, i);
      if (slot != 0) {
        int at = (int) (slot >>> shift);
        while (Memory.getWord(base, at) != 0) {
          at = (at + 1) & (slots - 1);
        }
        Memory.putWord(base, at, slot);
      }
    }
  }
}

package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import java.util.function.IntPredicate;

/**
 * Maps 32-bit <em>tags</em>, which are well spread and never 0, to the groups of a table, by linear
 * probing. A slot is a tag and a group in one word. The tag also says where the slot belongs, so
 * the directory grows without a look at the table.
 */
final class Directory implements AutoCloseable {
  /** Up to this many slots fit in a core's cache, where few collisions matter more than size. */
  private static final int CACHED_SLOTS = 1 << 15;

  private static final int LEAST_SLOTS = 8;

  private final Reservation memory;
  private final GroupTable table;
  private Block block;
  private int slots = LEAST_SLOTS;

  /** Keeps the compiler from dropping loads that only serve to fill the cache. */
  @SuppressWarnings("unused")
  private long touched;

  Directory(Reservation memory, GroupTable table) {
    this.memory = memory;
    this.table = table;
    this.block = memory.allocate(8L * slots).zeroed();
  }

  /**
   * Gives each row the first group with its tag. A row that finds none claims the table's next free
   * position and is listed in {@code newRows}, for the caller to append. Returns how many did.
   */
  int probe(int[] tags, int rows, int[] groups, int[] newRows) {
    makeRoom(table.size() + rows);
    long base = block.address();
    int shift = shift();
    if (slots > CACHED_SLOTS) {
      touch(base, shift, tags, rows);
    }
    int mask = slots - 1;
    int added = 0;
    for (int row = 0; row < rows; row++) {
      int tag = tags[row];
      int at = tag >>> shift;
      long slot = Memory.getWord(base, at);
      while (tag(slot) != tag) {
        if (slot == 0) {
          slot = slot(tag, table.group(table.size() + added));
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

  /** The group with this tag that passes the test, or -1. */
  int find(int tag, IntPredicate test) {
    for (int at = tag >>> shift(); ; at = (at + 1) & (slots - 1)) {
      long slot = Memory.getWord(block.address(), at);
      if (slot == 0) {
        return -1;
      }
      if (tag(slot) == tag && test.test((int) slot)) {
        return (int) slot;
      }
    }
  }

  /** Enters groups that the table already has, in the positions from {@code first} on. */
  void enter(int[] tags, int count, int first) {
    makeRoom(table.size());
    for (int i = 0; i < count; i++) {
      place(slot(tags[i], table.group(first + i)));
    }
  }

  void clear() {
    block.zeroed();
  }

  @Override
  public void close() {
    block.close();
  }

  private static long slot(int tag, int group) {
    return (long) tag << 32 | group;
  }

  private static int tag(long slot) {
    return (int) (slot >>> 32);
  }

  /** How far to shift a tag to get the position where the search for it starts. */
  private int shift() {
    return Integer.numberOfLeadingZeros(slots - 1);
  }

  /** A loop without branches, in which the cache misses of many rows overlap. */
  private void touch(long base, int shift, int[] tags, int rows) {
    long sum = 0;
    for (int row = 0; row < rows; row++) {
      sum += Memory.getWord(base, tags[row] >>> shift);
    }
    touched = sum;
  }

  private void place(long slot) {
    int at = tag(slot) >>> shift();
    while (Memory.getWord(block.address(), at) != 0) {
      at = (at + 1) & (slots - 1);
    }
    Memory.putWord(block.address(), at, slot);
  }

  private void makeRoom(int groups) {
    long wanted = Math.max(2L * groups, Math.min(4L * groups, CACHED_SLOTS));
    if (wanted > slots) {
      try (Block old = block) {
        slots = Math.toIntExact(Long.highestOneBit(2 * wanted - 1));
        block = memory.allocate(8L * slots).zeroed();
        for (int i = 0; i < old.size() / 8; i++) {
          long slot = Memory.getWord(old.address(), i);
          if (slot != 0) {
            place(slot);
          }
        }
      }
    }
  }
}

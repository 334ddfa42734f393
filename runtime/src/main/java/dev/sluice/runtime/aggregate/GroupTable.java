package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.accumulator.StateAddresses;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import java.util.BitSet;

/**
 * The entries of groups, one after the other. A group is known by the offset of its entry. The
 * table cannot find a key, and may hold one twice: finding is the job of a {@link GroupIndex}.
 *
 * <p>One thread writes; once it has finished, any may read.
 */
final class GroupTable implements AutoCloseable {
  private final Reservation memory;
  private final GroupLayout layout;
  private final int entryBytes;
  private final Heap heap;
  private Block entries;
  private int size;
  private boolean hasNullKeys;

  GroupTable(Reservation memory, GroupLayout layout) {
    this.memory = memory;
    this.layout = layout;
    this.entryBytes = layout.entryBytes();
    this.heap = new Heap(memory);
    this.entries = memory.allocate(entryBytes);
  }

  int size() {
    return size;
  }

  /** Whether the groups fill more than that, or more than a little while memory is short. */
  boolean outgrows(long maxBytes) {
    long bytes = (long) size * entryBytes + heap.usedBytes();
    return bytes > maxBytes || (bytes > maxBytes / 4 && !memory.mayGrowBy(bytes));
  }

  /** The group that was added in this position. */
  int group(int position) {
    return position * entryBytes;
  }

  /** The states of these groups. Valid until the next {@link #append}. */
  StateAddresses states(int[] groups) {
    return new StateAddresses(entries.address() + 8L * layout.keyTypes().size(), groups, heap);
  }

  /** Adds a group, with no rows in it yet, for each of the listed rows. */
  void append(Batch keys, int[] rows, int count) {
    if (count == 0) {
      return;
    }
    makeRoom(count);
    long first = entries.address() + group(size);
    for (int word = keys.width(); word < entryBytes / 8; word++) {
      fill(first + 8L * word, layout.initialWord(word), count);
    }
    for (int c = 0; c < keys.width(); c++) {
      Vector column = keys.column(c);
      storeWords(column, rows, count, first + 8L * c);
      if (column.mayHaveNulls()) {
        storeFlags(column.nulls(), rows, count, first + layout.flagsOffset() + c);
      }
    }
    size += count;
  }

  /** Marks the rows whose keys are not those of their groups. */
  void compare(Batch keys, int[] groups, BitSet differing) {
    for (int c = 0; c < keys.width(); c++) {
      Vector column = keys.column(c);
      long words = entries.address() + 8L * c;
      if (column.type().isPlain()) {
        compareWords(column.values(), keys.rows(), words, groups, differing);
      } else {
        compareValues(column, keys.rows(), words, groups, differing);
      }
      if (hasNullKeys || column.mayHaveNulls()) {
        long flags = entries.address() + layout.flagsOffset() + c;
        compareFlags(column, keys.rows(), flags, groups, differing);
      }
    }
  }

  /** Writes the rows of these groups to an empty buffer. Heap values are not copied. */
  Batch read(int[] groups, int count, BatchBuffer out) {
    for (int c = 0; c < layout.rowTypes().size(); c++) {
      loadWords(entries.address() + 8L * c, groups, count, out.column(c).values());
      if (hasNullKeys && c < layout.keyTypes().size()) {
        long flags = entries.address() + layout.flagsOffset() + c;
        loadFlags(flags, groups, count, out.column(c).nulls());
      }
    }
    out.setRows(count);
    return out.view();
  }

  void clear() {
    size = 0;
    hasNullKeys = false;
    heap.reset();
  }

  @Override
  public void close() {
    entries.close();
    heap.close();
  }

  private void makeRoom(int count) {
    long needed = ((long) size + count) * entryBytes;
    if (needed <= entries.size()) {
      return;
    }
    if (needed > Integer.MAX_VALUE) {
      throw new SluiceException(
          ErrorCode.LIMIT_EXCEEDED, "The distinct rows of %s exceed 2 GB".formatted(memory.name()));
    }
    Block larger =
        memory.allocate(Math.min(Integer.MAX_VALUE, Math.max(needed, 2 * entries.size())));
    Memory.copy(entries.address(), larger.address(), group(size));
    entries.close();
    entries = larger;
  }

  private void fill(long first, long word, int count) {
    long stride = entryBytes;
    for (int i = 0; i < count; i++) {
      Memory.putLong(first + i * stride, word);
    }
  }

  private void storeWords(Vector column, int[] rows, int count, long first) {
    long values = column.values();
    long stride = entryBytes;
    boolean usesHeap = column.type().usesHeap();
    for (int i = 0; i < count; i++) {
      long word = Memory.getWord(values, rows[i]);
      Memory.putLong(first + i * stride, usesHeap ? heap.copy(word) : word);
    }
  }

  private void storeFlags(long nulls, int[] rows, int count, long first) {
    for (int i = 0; i < count; i++) {
      byte flag = Memory.getByte(nulls + rows[i]);
      Memory.putByte(first + group(i), flag);
      hasNullKeys |= flag != 0;
    }
  }

  private static void compareWords(
      long values, int rows, long stored, int[] groups, BitSet differing) {
    for (int row = 0; row < rows; row++) {
      if (Memory.getLong(stored + groups[row]) != Memory.getWord(values, row)) {
        differing.set(row);
      }
    }
  }

  private static void compareValues(
      Vector column, int rows, long stored, int[] groups, BitSet differing) {
    long values = column.values();
    boolean floating = column.type().isFloating();
    for (int row = 0; row < rows; row++) {
      long a = Memory.getLong(stored + groups[row]);
      long b = Memory.getWord(values, row);
      if (floating ? Words.canonicalDouble(a) != Words.canonicalDouble(b) : !Heap.equal(a, b)) {
        differing.set(row);
      }
    }
  }

  private static void compareFlags(
      Vector column, int rows, long stored, int[] groups, BitSet differing) {
    for (int row = 0; row < rows; row++) {
      if ((Memory.getByte(stored + groups[row]) != 0) != column.isNull(row)) {
        differing.set(row);
      }
    }
  }

  private static void loadWords(long stored, int[] groups, int count, long to) {
    for (int i = 0; i < count; i++) {
      Memory.putWord(to, i, Memory.getLong(stored + groups[i]));
    }
  }

  private static void loadFlags(long stored, int[] groups, int count, long to) {
    for (int i = 0; i < count; i++) {
      Memory.putByte(to + i, Memory.getByte(stored + groups[i]));
    }
  }
}

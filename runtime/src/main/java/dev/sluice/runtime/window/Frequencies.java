package dev.sluice.runtime.window;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Words;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How often each value is in a frame: a hash table of counts and, for the mode, a binary heap of
 * its entries with the most frequent on top. An entry whose count falls to 0 stays until the table
 * is full, so the memory goes with the distinct values of a frame, and not with all that have
 * passed.
 */
final class Frequencies {
  private static final int LEAST_CAPACITY = 64;
  private static final int MOST_CAPACITY = 1 << 29;

  // An entry. Its last field is no part of it, but the entry that is at its index in the heap.
  private static final int WORD = 0;
  private static final int COUNT = 8;
  private static final int PLACE = 16;
  private static final int OCCUPANT = 20;
  private static final int ENTRY_BYTES = 24;

  private final Reservation memory;
  private final Type type;
  private final @Nullable SortKey order;
  private Heap values;
  private Block entries;

  /** Twice as many ints as there is room for entries: 0, or an entry's number plus 1. */
  private Block slots;

  private int capacity = LEAST_CAPACITY;
  private int size;
  private int distinct;

  /** {@code order} says which of equally frequent values is the mode; null if none is wanted. */
  Frequencies(Reservation memory, Type type, @Nullable SortKey order) {
    this.memory = memory;
    this.type = type;
    this.order = order;
    values = new Heap(memory);
    entries = memory.allocate((long) ENTRY_BYTES * capacity);
    slots = memory.allocate(8L * capacity).zeroed();
  }

  int distinct() {
    return distinct;
  }

  /**
   * The word of the most frequent value, of which there must be one. Valid until the next change.
   */
  long mode() {
    return word(occupant(0));
  }

  /** Adds a value, for 1, or removes one that was added, for -1. */
  void change(long word, int by) {
    if (size == capacity) {
      rebuild();
    }
    int entry = find(word);
    long count = count(entry);
    if (count == 0 && type.isFloating()) {
      // It may have been the other zero.
      Memory.putLong(field(entry, WORD), word);
    }
    setCount(entry, count + by);
    distinct += count == 0 || count + by == 0 ? by : 0;
  }

  /** The entry of a value, which is made if there is none. */
  private int find(long word) {
    long key = key(word);
    for (long slot = Hashing.mix(key); ; slot++) {
      long address = slots.address() + 4 * (slot & (2L * capacity - 1));
      int entry = Memory.getInt(address) - 1;
      if (entry < 0) {
        Memory.putLong(field(size, WORD), type.usesHeap() ? values.copy(word) : word);
        Memory.putLong(field(size, COUNT), 0);
        put(size, size);
        Memory.putInt(address, size + 1);
        return size++;
      }
      if (type.usesHeap() ? Heap.equal(word(entry), word) : key(word(entry)) == key) {
        return entry;
      }
    }
  }

  private long key(long word) {
    if (type.isFloating()) {
      return Words.canonicalDouble(word);
    }
    return type.usesHeap() && Heap.isReference(word) ? Heap.header(word) : word;
  }

  /** Moves the values that are in the frame to a table that they fill by half at most. */
  private void rebuild() {
    if (distinct > MOST_CAPACITY / 2) {
      throw new SluiceException(
          ErrorCode.LIMIT_EXCEEDED, "A window frame has too many distinct values");
    }
    int oldSize = size;
    slots.close();
    try (Block oldEntries = entries;
        Heap oldValues = values) {
      capacity = Integer.highestOneBit(Math.max(LEAST_CAPACITY, 4 * distinct - 1));
      values = new Heap(memory);
      entries = memory.allocate((long) ENTRY_BYTES * capacity);
      slots = memory.allocate(8L * capacity).zeroed();
      size = 0;
      for (int old = 0; old < oldSize; old++) {
        CancelPoint.checkAt(old);
        long entry = oldEntries.address() + (long) ENTRY_BYTES * old;
        long count = Memory.getLong(entry + COUNT);
        if (count > 0) {
          setCount(find(Memory.getLong(entry + WORD)), count);
        }
      }
    }
  }

  private void setCount(int entry, long count) {
    boolean rises = count > count(entry);
    Memory.putLong(field(entry, COUNT), count);
    if (order != null) {
      int place = Memory.getInt(field(entry, PLACE));
      put(entry, rises ? siftUp(entry, place) : siftDown(entry, place));
    }
  }

  private int siftUp(int entry, int from) {
    int place = from;
    for (; place > 0 && beats(entry, occupant((place - 1) / 2)); place = (place - 1) / 2) {
      put(occupant((place - 1) / 2), place);
    }
    return place;
  }

  private int siftDown(int entry, int from) {
    int place = from;
    for (int child = 2 * place + 1; child < size; child = 2 * place + 1) {
      child += child + 1 < size && beats(occupant(child + 1), occupant(child)) ? 1 : 0;
      if (!beats(occupant(child), entry)) {
        break;
      }
      put(occupant(child), place);
      place = child;
    }
    return place;
  }

  private boolean beats(int a, int b) {
    if (count(a) != count(b) || count(a) == 0) {
      return count(a) > count(b);
    }
    return Words.compare(type, word(a), word(b)) > 0 == Objects.requireNonNull(order).descending();
  }

  private void put(int entry, int place) {
    Memory.putInt(field(entry, PLACE), place);
    Memory.putInt(field(place, OCCUPANT), entry);
  }

  private int occupant(int place) {
    return Memory.getInt(field(place, OCCUPANT));
  }

  private long word(int entry) {
    return Memory.getLong(field(entry, WORD));
  }

  private long count(int entry) {
    return Memory.getLong(field(entry, COUNT));
  }

  private long field(int entry, int offset) {
    return entries.address() + (long) ENTRY_BYTES * entry + offset;
  }
}

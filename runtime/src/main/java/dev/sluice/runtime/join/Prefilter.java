package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.vector.Hashing;

/**
 * Four bits for each slot of a {@link HashIndex} that is too large for the cache, of which each key
 * sets one. At a 32nd of the index's size, it stops nine in ten of the probe rows that have no
 * match before they wait for memory.
 */
final class Prefilter {
  private static final int SLOTS_PER_TRIGGER = 8192;

  /** How many batches go straight to the index after one in which most rows passed. */
  private static final int REST = 32;

  private final HashIndex index;
  private final int slots;
  private final long bits;

  Prefilter(HashIndex index, int slots, Reservation memory) {
    this.index = index;
    this.slots = slots;
    this.bits = memory.allocate(slots / 2 + 1).address();
  }

  /**
   * Bits are in the order of the slots, so this reads and writes in sequence, and without atomics.
   */
  Phase fill() {
    return Phase.forEach(
        (slots + SLOTS_PER_TRIGGER - 1) / SLOTS_PER_TRIGGER,
        (trigger, worker) ->
            fill(trigger * SLOTS_PER_TRIGGER, Math.min(slots, (trigger + 1) * SLOTS_PER_TRIGGER)));
  }

  /** Lists as pending the rows that may have a match, and says how many; or -1 if it is resting. */
  int select(Codes rows) {
    if (rows.prefilterRest > 0) {
      rows.prefilterRest--;
      return -1;
    }
    int[] pending = rows.pending;
    int kept = 0;
    for (int row = 0; row < rows.count; row++) {
      long bit = bit(rows.codes[row]);
      pending[kept] = row;
      kept += (Memory.getByte(bits + (bit >>> 3)) >>> (bit & 7)) & 1;
    }
    rows.prefilterRest = kept > rows.count / 2 ? REST : 0;
    return kept;
  }

  /**
   * Sets the bits of the keys whose home is in these slots. Some lie beyond, up to an empty one.
   */
  private void fill(int from, int to) {
    Memory.zero(bits + from / 2, (to - from + 1) / 2);
    for (int slot = from; slot < to; slot++) {
      add(index.codeAt(slot), from, to);
    }
    for (int slot = to % slots; index.codeAt(slot) != KeyCoder.NONE; slot = (slot + 1) % slots) {
      add(index.codeAt(slot), from, to);
    }
  }

  /** Has no branch on whether the slot was empty, which nothing could predict. */
  private void add(long code, int from, int to) {
    long bit = bit(code);
    long foreign = ((bit - 4L * from) | (4L * to - 1 - bit)) >> 63;
    long address = bits + (((bit & ~foreign) | (4L * from & foreign)) >>> 3);
    Memory.putByte(address, (byte) (Memory.getByte(address) | (1L << (bit & 7) & ~foreign)));
  }

  /** A quarter of this is the code's home. */
  private long bit(long code) {
    return ((Hashing.mix(code) >>> 32) * slots) >>> 30;
  }
}

package dev.sluice.runtime.vector;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Holds the values that do not fit in a word: text of eight bytes or more, very large decimals, and
 * intervals of several fields. One thread writes; values never move.
 *
 * <pre>
 * word:   01 | address ---------------------+
 *                                           v
 * heap:   [ length: 4 bytes | hash: 4 bytes | bytes, padded with zeros to a multiple of 8 ]
 * </pre>
 *
 * <p>A value that fits in a word is never put here. So two words that differ can stand for equal
 * values only if both are references.
 *
 * <p>Equal intervals can be spelt differently, as 1 day and 24 hours are. So an entry may end in a
 * <em>trailer</em> of 8 bytes, which is copied with it but neither hashed nor compared. The hash's
 * lowest bit says so.
 */
public final class Heap implements AutoCloseable {
  /** The longest value, in bytes. */
  public static final int MAX_LENGTH = 1 << 28;

  private static final long REFERENCE = 1L << 62;
  private static final int HEADER = 8;
  private static final long HAS_TRAILER = 1L << 32;
  private static final long HASH_BITS = -2 * HAS_TRAILER;
  private static final long FIRST_BLOCK = 1024;
  private static final long LARGEST_BLOCK = 256 * 1024;
  private static final int COPY_PIECE = 4096;

  private final Reservation memory;
  private final List<Block> blocks = new ArrayList<>();
  private long next;
  private long end;
  private long usedBytes;

  public Heap(Reservation memory) {
    this.memory = memory;
  }

  /** Meaningful only for words of a type that {@link Type#usesHeap}. */
  public static boolean isReference(long word) {
    return word >= REFERENCE;
  }

  /** The address of a reference's bytes. */
  public static long address(long reference) {
    return reference - REFERENCE;
  }

  public static int length(long reference) {
    return Memory.getInt(address(reference) - HEADER);
  }

  /** The bytes that are compared: all but the trailer. */
  static int keyLength(long reference) {
    long header = header(reference);
    return (int) header - (int) ((header & HAS_TRAILER) >>> 29);
  }

  /** The length and hash as one word: equal for equal values. */
  public static long header(long reference) {
    return Memory.getLong(address(reference) - HEADER);
  }

  /** The size of a reference's whole entry, which starts at {@link #entry}. */
  public static int entryBytes(long reference) {
    return HEADER + padded(length(reference));
  }

  public static long entry(long reference) {
    return address(reference) - HEADER;
  }

  /** The reference to a whole entry that was copied to this address. */
  public static long referenceTo(long entry) {
    return REFERENCE + entry + HEADER;
  }

  /** Whether two words of a type that uses the heap stand for the same value. */
  public static boolean equal(long a, long b) {
    return a == b || (isReference(a) && isReference(b) && equalEntries(a, b));
  }

  /** Copies a word at a time, and so may read and write up to 7 bytes more. */
  public static void copyPadded(long from, long to, int bytes) {
    int at = 0;
    for (; bytes - at > COPY_PIECE; at += COPY_PIECE) {
      CancelPoint.check();
      Memory.copy(from + at, to + at, COPY_PIECE);
    }
    for (; at < bytes; at += 8) {
      Memory.putLong(to + at, Memory.getLong(from + at));
    }
  }

  /** The text word for these bytes. */
  public long add(long address, int length) {
    if (length <= Text.MAX_INLINE) {
      return Text.inline(address, length);
    }
    copyPadded(address, begin(length), length);
    return commit(length);
  }

  public long add(byte[] bytes, int offset, int length) {
    long to = begin(length);
    int at = 0;
    for (; length - at > COPY_PIECE; at += COPY_PIECE) {
      CancelPoint.check();
      Memory.copy(bytes, offset + at, to + at, COPY_PIECE);
    }
    Memory.copy(bytes, offset + at, to + at, length - at);
    return commit(length);
  }

  public long add(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return add(bytes, 0, bytes.length);
  }

  /** Room to write a value in place, with 8 bytes to spare; {@link #commit} then makes its word. */
  public long begin(long maxLength) {
    if (maxLength > MAX_LENGTH) {
      throw new SluiceException(
          ErrorCode.LIMIT_EXCEEDED,
          "A value would be longer than the limit of %,d bytes".formatted(MAX_LENGTH));
    }
    makeRoom(HEADER + maxLength + 8);
    return next + HEADER;
  }

  /** Gives the value that was begun more room, and moves the bytes that it has so far. */
  long extend(int written, long maxLength) {
    long from = next + HEADER;
    Block old = blocks.get(blocks.size() - 1);
    boolean alone = next == old.address();
    long to = begin(maxLength);
    if (to != from) {
      copyPadded(from, to, written);
      if (alone) {
        blocks.remove(blocks.size() - 2).close();
      }
    }
    return to;
  }

  /** The text word for the bytes that were written since {@link #begin}. */
  public long commit(int length) {
    long start = next + HEADER;
    if (length <= Text.MAX_INLINE) {
      return Text.inline(start, length);
    }
    long last = start + (length & -8);
    Memory.putLong(last, Memory.getLong(last) & ((1L << (8 * (length & 7))) - 1));
    CancelPoint.checkBefore(length);
    Memory.putLong(next, hash(start, length) | length);

    return take(HEADER + padded(length));
  }

  /** As {@link #commit}, for whole words, of which the last is a trailer. */
  long commitWithTrailer(int length) {
    Memory.putLong(next, hash(next + HEADER, length - 8) | HAS_TRAILER | length);
    return take(HEADER + length);
  }

  /** A word for the same value that depends on no other heap. */
  public long copy(long word) {
    if (!isReference(word)) {
      return word;
    }
    int bytes = entryBytes(word);
    makeRoom(bytes);
    copyPadded(entry(word), next, bytes);
    return take(bytes);
  }

  /** What the values are charged to. */
  public Reservation memory() {
    return memory;
  }

  /** The address of room that is no value, and lasts until the next reset. */
  public long scratch(long bytes) {
    long start = begin(bytes);
    take(HEADER + padded((int) bytes));
    return start;
  }

  public long usedBytes() {
    return usedBytes;
  }

  /** Forgets all values, and keeps the newest block for the next ones. */
  public void reset() {
    usedBytes = 0;
    if (!blocks.isEmpty()) {
      Block newest = blocks.remove(blocks.size() - 1);
      close();
      use(newest);
    }
  }

  @Override
  public void close() {
    blocks.forEach(Block::close);
    blocks.clear();
    next = 0;
    end = 0;
  }

  private static boolean equalEntries(long a, long b) {
    long header = header(a);
    if (header != header(b)) {
      return false;
    }
    CancelPoint.checkBefore((int) header);
    long difference = 0;
    for (int i = 0, length = keyLength(a); i < length; i += 8) {
      difference |= Memory.getLong(address(a) + i) ^ Memory.getLong(address(b) + i);
    }
    return difference == 0;
  }

  private static long hash(long start, int length) {
    long hash = 0;
    for (int i = 0; i < length; i += 8) {
      hash = Long.rotateLeft((hash ^ Memory.getLong(start + i)) * Hashing.GOLDEN, 29);
    }
    return Hashing.mix(hash) & HASH_BITS;
  }

  private static int padded(int length) {
    return (length + 7) & -8;
  }

  private long take(int bytes) {
    long reference = referenceTo(next);
    next += bytes;
    usedBytes += bytes;
    return reference;
  }

  private void makeRoom(long bytes) {
    if (end - next < bytes) {
      long last = blocks.isEmpty() ? FIRST_BLOCK / 2 : blocks.get(blocks.size() - 1).size();
      // Every worker of every operator may have a block that is nearly empty.
      long largest = Math.min(LARGEST_BLOCK, memory.poolLimit() / 256);
      use(memory.allocate(Math.max(bytes, Math.min(2 * last, largest))));
    }
  }

  private void use(Block block) {
    blocks.add(block);
    next = block.address();
    end = next + block.size();
  }
}

package dev.sluice.runtime.cache;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes one column of one part into chunks, from batches of any size. It serves one thread. */
final class ChunkEncoder {
  /** A chunk must be this long before its share of new texts says much about the column. */
  private static final int TELLING_ROWS = 2048;

  private static final int RECENT_BITS = 8;

  private final Type type;
  private final Reservation memory;
  private final @Nullable Dictionary dictionary;
  private final List<CachedChunk> chunks = new ArrayList<>();
  private final Heap heap;
  private final VectorBuffer staged;
  private int stagedRows;

  /** Whether the staged numbers are codes rather than words. */
  private boolean coded;

  private int codesBefore;

  // Texts met in the current batch. Readers repeat a word for a repeated text, so most rows hit.
  private final long[] recentWords = new long[1 << RECENT_BITS];
  private final int[] recentCodes = new int[1 << RECENT_BITS];

  ChunkEncoder(Type type, long rows, Reservation memory, @Nullable Dictionary dictionary) {
    this.type = type;
    this.memory = memory;
    this.dictionary = dictionary;
    this.heap = new Heap(memory);
    this.staged =
        new VectorBuffer(memory, type, (int) Math.max(1, Math.min(rows, CachedChunk.ROWS)));
    startChunk();
  }

  void append(Vector vector, int rows) {
    for (int done = 0; done < rows; ) {
      int count = Math.min(rows - done, staged.capacity() - stagedRows);
      stage(vector.skip(done), count);
      done += count;
      stagedRows += count;
      if (stagedRows == staged.capacity()) {
        endChunk();
      }
    }
  }

  CachedChunk[] finish() {
    if (stagedRows > 0) {
      endChunk();
    }
    staged.close();
    return chunks.toArray(new CachedChunk[0]);
  }

  private void startChunk() {
    staged.reset();
    stagedRows = 0;
    coded = dictionary != null && !dictionary.isSealed();
    codesBefore = dictionary == null ? 0 : dictionary.size();
  }

  private void stage(Vector vector, int count) {
    if (vector.mayHaveNulls()) {
      Memory.copy(vector.nulls(), staged.nulls() + stagedRows, count);
    }
    if (coded && dictionary != null) {
      if (stageCodes(dictionary, vector, count)) {
        return;
      }
      giveUpCodes(dictionary.words());
    }
    long to = staged.values() + 8L * stagedRows;
    if (type.usesHeap()) {
      stageCopies(vector.values(), count, to);
    } else {
      Memory.copy(vector.values(), to, 8L * count);
    }
  }

  /** False if the dictionary has no room for one of the texts. */
  private boolean stageCodes(Dictionary codes, Vector vector, int count) {
    Arrays.fill(recentWords, -1);
    long from = vector.values();
    long to = staged.values() + 8L * stagedRows;
    for (int row = 0; row < count; row++) {
      long word = Memory.getWord(from, row);
      int slot = (int) (word * Hashing.GOLDEN >>> (64 - RECENT_BITS));
      if (recentWords[slot] != word) {
        recentWords[slot] = word;
        recentCodes[slot] = codes.code(word);
        if (recentCodes[slot] == Dictionary.FULL) {
          return false;
        }
      }
      Memory.putWord(to, row, recentCodes[slot]);
    }
    if (vector.mayHaveNulls()) {
      fillNulls(vector.nulls(), count, to, Dictionary.NULL_CODE);
    }
    return true;
  }

  private void giveUpCodes(long[] words) {
    for (int row = 0; row < stagedRows; row++) {
      staged.set(row, words[(int) Memory.getWord(staged.values(), row)]);
    }
    coded = false;
  }

  /** Copies heap values, once for each run of the same word. */
  private void stageCopies(long from, int count, long to) {
    long previous = 0;
    long copy = 0;
    for (int row = 0; row < count; row++) {
      long word = Memory.getWord(from, row);
      if (word != previous) {
        previous = word;
        copy = heap.copy(word);
      }
      Memory.putWord(to, row, copy);
    }
  }

  private void endChunk() {
    long nulls = keepNulls();
    if (coded && dictionary != null) {
      int width = widthOf(dictionary.size() - 1L);
      chunks.add(new CachedChunk(type, pack(0, width), width, 0, nulls, null, dictionary));
      sealIfUnique(dictionary);
    } else {
      chunks.add(encodeWords(nulls));
    }
    startChunk();
  }

  /** Stops coding a column whose texts hardly repeat, before it has filled the dictionary. */
  private void sealIfUnique(Dictionary codes) {
    if (stagedRows >= TELLING_ROWS && codes.size() - codesBefore > 0.9 * stagedRows) {
      BitSet seen = new BitSet();
      for (int row = 0; row < stagedRows; row++) {
        seen.set((int) Memory.getWord(staged.values(), row));
      }
      if (seen.cardinality() > 0.9 * stagedRows) {
        codes.seal();
      }
    }
  }

  private CachedChunk encodeWords(long nulls) {
    ValueRange range = nulls == 0 ? range() : rangeWithout(nulls);
    boolean allNull = range.min() > range.max();
    int width = allNull ? 1 : widthOf(range.max() - range.min());
    long base = allNull || width == 8 ? 0 : range.min();
    if (nulls != 0) {
      fillNulls(nulls, stagedRows, staged.values(), base);
    }
    ValueRange bounds = type.isPlain() ? range : null;
    return new CachedChunk(type, pack(base, width), width, base, nulls, bounds, null);
  }

  /** The address of a lasting copy of the staged NULL flags, or 0 if no row is NULL. */
  private long keepNulls() {
    long flags = staged.view().nulls();
    for (int row = 0; flags != 0 && row < stagedRows; row++) {
      if (Memory.getByte(flags + row) != 0) {
        long copy = memory.allocate(stagedRows).address();
        Memory.copy(flags, copy, stagedRows);
        return copy;
      }
    }
    return 0;
  }

  private ValueRange range() {
    long words = staged.values();
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int row = 0; row < stagedRows; row++) {
      long word = Memory.getWord(words, row);
      min = Math.min(min, word);
      max = Math.max(max, word);
    }
    return new ValueRange(min, max);
  }

  /** Gives the NULL rows the first value that is not NULL, so that they do not widen the range. */
  private ValueRange rangeWithout(long nulls) {
    for (int row = 0; row < stagedRows; row++) {
      if (Memory.getByte(nulls + row) == 0) {
        fillNulls(nulls, stagedRows, staged.values(), Memory.getWord(staged.values(), row));
        return range();
      }
    }
    return new ValueRange(Long.MAX_VALUE, Long.MIN_VALUE);
  }

  private long pack(long base, int width) {
    long from = staged.values();
    long to = memory.allocate((long) width * stagedRows).address();
    // A store of eight bytes runs into the following numbers, so the last few go byte by byte.
    int whole = Math.max(0, stagedRows - 7);
    long at = to;
    for (int row = 0; row < whole; row++, at += width) {
      Memory.putLong(at, Memory.getWord(from, row) - base);
    }
    for (int row = whole; row < stagedRows; row++) {
      long number = Memory.getWord(from, row) - base;
      for (int b = 0; b < width; b++) {
        Memory.putByte(at++, (byte) (number >>> (8 * b)));
      }
    }
    return to;
  }

  private static void fillNulls(long nulls, int count, long words, long filler) {
    for (int row = 0; row < count; row++) {
      long isNull = -Memory.getByte(nulls + row);
      Memory.putWord(words, row, (Memory.getWord(words, row) & ~isNull) | (filler & isNull));
    }
  }

  /** The bytes that hold an unsigned number. */
  private static int widthOf(long largest) {
    return 8 - Long.numberOfLeadingZeros(largest | 1) / 8;
  }
}

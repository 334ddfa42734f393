package dev.sluice.runtime.vector;

import dev.sluice.runtime.memory.Memory;

/**
 * A read-only view of a column. It owns nothing, and is valid for as long as its batch is.
 *
 * @param values the address of one 64-bit word a row; the word of a NULL is always 0
 * @param nulls the address of one byte a row, 1 for NULL and otherwise 0; or 0 if none is NULL
 */
public record Vector(Type type, long values, long nulls) {
  public long get(int row) {
    return Memory.getWord(values, row);
  }

  public double getDouble(int row) {
    return Memory.getDouble(slot(row));
  }

  /** The address of a row's word. */
  public long slot(int row) {
    return values + 8L * row;
  }

  public boolean mayHaveNulls() {
    return nulls != 0;
  }

  public boolean isNull(int row) {
    return nulls != 0 && Memory.getByte(nulls + row) != 0;
  }

  /** Whether any of the first {@code rows} values lies in a heap. */
  public boolean hasReferences(int rows) {
    if (!type.usesHeap()) {
      return false;
    }
    long seen = 0;
    for (int row = 0; row < rows; row++) {
      long word = get(row);
      seen |= ~word & (word << 1);
    }
    return seen < 0;
  }

  /** The same column without its first {@code rows} rows. */
  public Vector skip(int rows) {
    return new Vector(type, slot(rows), nulls == 0 ? 0 : nulls + rows);
  }

  /** The bytes that the first rows' values take beyond their words. */
  public long heapBytes(int rows) {
    long bytes = 0;
    for (int row = 0; type.usesHeap() && row < rows; row++) {
      long word = get(row);
      bytes += Heap.isReference(word) ? Heap.entryBytes(word) : 0;
    }
    return bytes;
  }
}

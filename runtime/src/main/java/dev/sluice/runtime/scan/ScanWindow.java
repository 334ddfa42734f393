package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.CachedChunk;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The rows that a worker is looking at, still encoded, and which of them have passed so far. */
final class ScanWindow {
  private final Reservation memory;
  private final CachedChunk[] chunks;
  private final @Nullable VectorBuffer[] scratch;
  private final int[] identity;
  private final int[] selection;
  private final int[] positions;
  private final RowMask mask;
  private final RowMask verdicts;
  private int rows;
  private int selected;

  /** Whether {@link #selection} is filled in. Until it is needed, the mask stands for it. */
  private boolean listed;

  ScanWindow(Reservation memory, int columns, int capacity, int batchRows) {
    this.memory = memory;
    this.chunks = new CachedChunk[columns];
    this.scratch = new VectorBuffer[columns];
    this.identity = new int[capacity];
    this.selection = new int[capacity + RowMask.LIST_SLACK];
    this.mask = new RowMask(memory, capacity);
    this.verdicts = new RowMask(memory, capacity);
    this.positions = new int[batchRows];
    Arrays.setAll(identity, row -> row);
  }

  /** Selects all of {@code count} rows of the chunks, starting at {@code from}. */
  void moveTo(CachedChunk[] source, int from, int count) {
    for (int c = 0; c < chunks.length; c++) {
      chunks[c] = source[c].skip(from);
    }
    rows = count;
    selected = count;
    listed = false;
  }

  int capacity() {
    return identity.length;
  }

  int batchRows() {
    return positions.length;
  }

  CachedChunk chunk(int column) {
    return chunks[column];
  }

  int rows() {
    return rows;
  }

  int selected() {
    return selected;
  }

  /** Whether no row has been dropped. */
  boolean isDense() {
    return selected == rows;
  }

  /** The selected rows, ascending. A filter narrows them in place, then calls {@link #keep}. */
  int[] selection() {
    if (!listed) {
      if (isDense()) {
        System.arraycopy(identity, 0, selection, 0, rows);
      } else {
        mask.list(selected == 0 ? 0 : rows, selection);
      }
      listed = true;
    }
    return selection;
  }

  /**
   * Whether a filter had better judge all rows into {@link #verdicts} than list the selected ones.
   *
   * @param speedup how many times less a row costs it that way
   */
  boolean favoursMask(int speedup) {
    return !listed && selected * speedup >= rows;
  }

  /** The address of a bit for each row, for a filter to set before {@link #keepVerdicts}. */
  long verdicts() {
    return verdicts.address();
  }

  void keepVerdicts() {
    if (isDense()) {
      mask.fill(rows);
    }
    selected = mask.retain(verdicts, rows);
  }

  void keep(int count) {
    selected = count;
  }

  /** Scratch space for a filter, holding 0, 1, 2 and so on up to a count of at most a batch. */
  int[] positions(int count) {
    System.arraycopy(identity, 0, positions, 0, count);
    return positions;
  }

  /**
   * At most a batch of the selected rows, from the {@code from}-th on. Each column is valid until
   * it is next decoded.
   */
  Batch decode(int[] columns, int from, int count) {
    Vector[] vectors = new Vector[columns.length];
    for (int c = 0; c < vectors.length; c++) {
      CachedChunk chunk = chunks[columns[c]];
      VectorBuffer room = room(columns[c]);
      if (isDense()) {
        vectors[c] = chunk.skip(from).view(count, room);
      } else {
        room.reset();
        chunk.gather(selection(), from, count, room, 0);
        vectors[c] = room.view();
      }
    }
    return new Batch(count, vectors);
  }

  private VectorBuffer room(int column) {
    VectorBuffer room = scratch[column];
    if (room == null) {
      room = new VectorBuffer(memory, chunks[column].type(), batchRows());
      scratch[column] = room;
    }
    return room;
  }
}

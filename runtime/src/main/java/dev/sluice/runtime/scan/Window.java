package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.Chunk;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The rows that a worker is looking at, still encoded, and which of them have passed so far. */
final class Window {
  private final Reservation memory;
  private final Chunk[] chunks;
  private final @Nullable VectorBuffer[] scratch;
  private final int[] identity;
  private final int[] selection;
  private int rows;
  private int selected;

  /** Whether {@link #selection} is filled in. Until a filter needs it, it is not. */
  private boolean listed;

  Window(Reservation memory, int columns, int capacity) {
    this.memory = memory;
    this.chunks = new Chunk[columns];
    this.scratch = new VectorBuffer[columns];
    this.identity = new int[capacity];
    this.selection = new int[capacity];
    Arrays.setAll(identity, row -> row);
  }

  /** Selects all of {@code count} rows of the chunks, starting at {@code from}. */
  void moveTo(Chunk[] source, int from, int count) {
    for (int c = 0; c < chunks.length; c++) {
      chunks[c] = source[c].skip(from);
    }
    rows = count;
    selected = count;
    listed = false;
  }

  Chunk chunk(int column) {
    return chunks[column];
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
      listAll(selection, rows);
      listed = true;
    }
    return selection;
  }

  /** The array of {@link #selection}, for a filter that will write it without reading it. */
  int[] blankSelection() {
    listed = true;
    return selection;
  }

  void keep(int count) {
    selected = count;
  }

  /** Fills an array with 0, 1, 2 and so on. */
  void listAll(int[] into, int count) {
    System.arraycopy(identity, 0, into, 0, count);
  }

  /** A column's selected rows, side by side; valid until it is next decoded. */
  Vector decode(int column) {
    Chunk chunk = chunks[column];
    VectorBuffer room = scratch[column];
    if (room == null) {
      room = new VectorBuffer(memory, chunk.type(), selection.length);
      scratch[column] = room;
    }
    if (isDense()) {
      return chunk.view(rows, room);
    }
    room.reset();
    chunk.gather(selection, selected, room, 0);
    return room.view();
  }
}

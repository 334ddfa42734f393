package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import org.jspecify.annotations.Nullable;

/** Makes one worker's output batches: from pairs, or from the rows of one side alone. */
final class JoinOutput {
  private final JoinLayout layout;
  private final int[] output;
  private final Reservation memory;
  private final int capacity;
  private final BatchBuffer buffer;
  private @Nullable Vector nulls;

  JoinOutput(JoinLayout layout, Reservation memory, int capacity) {
    this.layout = layout;
    this.memory = memory;
    this.capacity = capacity;
    output = layout.node.output().stream().mapToInt(c -> c).toArray();
    buffer = new BatchBuffer(memory, layout.node.types(), capacity);
  }

  Batch ofPairs(Pairs pairs, Batch probe, Batch stored) {
    Vector[] columns = new Vector[output.length];
    for (int i = 0; i < columns.length; i++) {
      int c = output[i];
      columns[i] =
          c < layout.probeWidth
              ? pairs.probeColumn(probe.column(c), buffer.column(i))
              : pairs.buildColumn(stored.column(layout.storedPosition(c)), buffer.column(i));
    }
    return new Batch(pairs.size(), columns);
  }

  /** The listed probe rows, with NULLs for the build's columns. */
  Batch ofProbe(Batch probe, int[] rows, int count) {
    Vector[] columns = new Vector[output.length];
    for (int i = 0; i < columns.length; i++) {
      boolean own = output[i] < layout.probeWidth;
      columns[i] = own ? pick(probe.column(output[i]), probe.rows(), rows, count, i) : nulls(i);
    }
    return new Batch(count, columns);
  }

  /** The listed build rows, with NULLs for the probe's columns. */
  Batch ofBuild(Batch stored, int[] rows, int count) {
    Vector[] columns = new Vector[output.length];
    for (int i = 0; i < columns.length; i++) {
      columns[i] =
          output[i] < layout.probeWidth
              ? nulls(i)
              : pick(
                  stored.column(layout.storedPosition(output[i])), stored.rows(), rows, count, i);
    }
    return new Batch(count, columns);
  }

  /** All probe rows, with their marks. */
  Batch ofMarks(Batch probe, MatchFlags flags) {
    Vector[] columns = new Vector[output.length];
    for (int i = 0; i < columns.length; i++) {
      columns[i] =
          layout.isMark(output[i])
              ? marks(flags, probe.rows(), buffer.column(i))
              : probe.column(output[i]);
    }
    return new Batch(probe.rows(), columns);
  }

  private static Vector marks(MatchFlags flags, int rows, VectorBuffer into) {
    into.reset();
    for (int row = 0; row < rows; row++) {
      into.set(row, flags.matched[row]);
      if (flags.unknown[row] > flags.matched[row]) {
        into.setNull(row);
      }
    }
    return into.view();
  }

  private Vector pick(Vector source, int available, int[] rows, int count, int column) {
    return count == available ? source : buffer.column(column).gather(source, rows, count);
  }

  private Vector nulls(int column) {
    if (nulls == null) {
      VectorBuffer all = new VectorBuffer(memory, Type.BOOLEAN, capacity);
      for (int row = 0; row < capacity; row++) {
        all.setNull(row);
      }
      nulls = all.view();
    }
    return new Vector(buffer.column(column).type(), nulls.values(), nulls.nulls());
  }
}

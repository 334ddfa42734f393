package dev.sluice.formats.catalog;

import dev.sluice.formats.decode.Conversion;
import dev.sluice.formats.decode.FixedWidth;
import dev.sluice.formats.decode.MalformedException;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives the rows of one file the columns and types of the table that it is part of. */
final class UnionReader implements PartReader {
  /** Where a column of the result comes from. */
  sealed interface Output {
    Type type();
  }

  /** The next column that the file's reader gives. */
  record Stored(Type type, Conversion widening) implements Output {}

  /** The same value in all rows. */
  record Constant(Type type, @Nullable Object value) implements Output {}

  private final Path path;
  private final PartReader file;
  private final List<Output> outputs;
  private final Reservation memory;
  private final @Nullable VectorBuffer[] buffers;

  UnionReader(Path path, PartReader file, List<Output> outputs, Reservation memory) {
    this.path = path;
    this.file = file;
    this.outputs = outputs;
    this.memory = memory;
    this.buffers = new VectorBuffer[outputs.size()];
  }

  @Override
  public @Nullable Batch next() {
    Batch batch = file.next();
    if (batch == null) {
      return null;
    }
    Vector[] vectors = new Vector[outputs.size()];
    int position = 0;
    for (int c = 0; c < vectors.length; c++) {
      if (outputs.get(c) instanceof Stored stored) {
        vectors[c] = widen(c, stored, batch.column(position++), batch.rows());
      } else {
        vectors[c] = repeat(c, (Constant) outputs.get(c), batch.rows());
      }
    }
    return new Batch(batch.rows(), vectors);
  }

  @Override
  public void close() {
    Arrays.stream(buffers).filter(Objects::nonNull).forEach(VectorBuffer::close);
    file.close();
  }

  private Vector widen(int column, Stored stored, Vector vector, int rows) {
    if (stored.widening() == Conversion.NONE) {
      return new Vector(stored.type(), vector.values(), vector.nulls());
    }
    VectorBuffer buffer = buffer(column, rows);
    Memory.copy(vector.values(), buffer.values(), 8L * rows);
    try {
      stored.widening().apply(buffer.values(), rows, buffer.heap());
    } catch (MalformedException e) {
      throw new SluiceException(
          ErrorCode.OVERFLOW, "A value in " + path + " is out of range for " + stored.type(), e);
    }
    for (int row = 0; stored.type().isInterval() && row < rows; row++) {
      // An interval of no length need not have the word of a NULL.
      buffer.set(row, vector.isNull(row) ? 0 : buffer.view().get(row));
    }
    return new Vector(stored.type(), buffer.values(), vector.nulls());
  }

  private Vector repeat(int column, Constant constant, int rows) {
    VectorBuffer buffer = buffer(column, rows);
    Object value = constant.value();
    if (value == null) {
      for (int row = 0; row < rows; row++) {
        buffer.setNull(row);
      }
    } else {
      FixedWidth.fill(buffer.values(), rows, Values.word(constant.type(), value, buffer.heap()));
    }
    return buffer.view();
  }

  /** The column's buffer, empty and large enough. */
  private VectorBuffer buffer(int column, int rows) {
    VectorBuffer buffer = buffers[column];
    if (buffer == null || buffer.capacity() < rows) {
      if (buffer != null) {
        buffer.close();
      }
      buffer = new VectorBuffer(memory, outputs.get(column).type(), rows);
      buffers[column] = buffer;
    }
    buffer.reset();
    return buffer;
  }
}

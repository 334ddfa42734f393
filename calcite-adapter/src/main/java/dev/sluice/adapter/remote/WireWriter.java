package dev.sluice.adapter.remote;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Builds a message that {@link WireReader} reads. */
public final class WireWriter {
  private ByteBuffer buffer = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);

  public int size() {
    return buffer.position();
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), size());
  }

  public WireWriter flag(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  public WireWriter integer(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public WireWriter number(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public WireWriter text(String value) {
    return bytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public <T extends @Nullable Object> WireWriter list(
      Collection<T> items, BiConsumer<WireWriter, T> item) {
    integer(items.size());
    items.forEach(each -> item.accept(this, each));
    return this;
  }

  public WireWriter type(Type type) {
    return text(type.kind().name()).integer(type.precision()).integer(type.scale());
  }

  public WireWriter field(Field field) {
    return text(field.name()).type(field.type());
  }

  /** A parameter, as the name of its class and text that the class reads back exactly. */
  public WireWriter value(@Nullable Object value) {
    if (value == null) {
      return text("null");
    }
    text(value.getClass().getSimpleName());
    return value instanceof byte[] bytes ? bytes(bytes) : text(value.toString());
  }

  public WireWriter failure(SluiceException failure) {
    text(failure.code().name()).text(failure.getMessage());
    return failure instanceof SqlError at
        ? integer(at.line()).integer(at.column())
        : integer(0).integer(0);
  }

  public WireWriter batch(Batch batch) {
    integer(batch.rows());
    for (int c = 0; c < batch.width(); c++) {
      column(batch.column(c), batch.rows());
    }
    return this;
  }

  private void column(Vector column, int rows) {
    if (column.type().isText()) {
      for (int row = 0; row < rows; row++) {
        int length = Text.length(column.get(row));
        integer(length).copy(Text.address(column.slot(row)), length);
      }
    } else if (column.type().usesHeap() && column.type().isInterval()) {
      for (int row = 0; row < rows; row++) {
        Interval value = Interval.of(column.type(), column.get(row));
        integer(value.months()).integer(value.days()).number(value.micros());
      }
    } else if (column.type().usesHeap()) {
      for (int row = 0; row < rows; row++) {
        number(Decimals.high(column.get(row))).number(Decimals.low(column.get(row)));
      }
    } else {
      copy(column.values(), Long.BYTES * rows);
    }
    flag(column.mayHaveNulls());
    if (column.mayHaveNulls()) {
      copy(column.nulls(), rows);
    }
  }

  private WireWriter bytes(byte[] value) {
    integer(value.length).room(value.length).put(value);
    return this;
  }

  private void copy(long address, int length) {
    Memory.copy(address, room(length).array(), size(), length);
    buffer.position(size() + length);
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      long capacity = Math.max(2L * size(), (long) size() + bytes);
      if (capacity >= Integer.MAX_VALUE) {
        throw new SluiceException(ErrorCode.LIMIT_EXCEEDED, "The rows are too large to send");
      }
      buffer = ByteBuffer.allocate((int) capacity).order(buffer.order()).put(buffer.flip());
    }
    return buffer;
  }
}

package dev.sluice.adapter.remote;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a message that {@link WireWriter} built. Nothing in it is trusted: every length is checked
 * against the bytes that are left, and no word can become an address.
 */
public final class WireReader {
  private final ByteBuffer buffer;

  public WireReader(byte[] message) {
    this.buffer = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
  }

  public boolean hasMore() {
    return buffer.hasRemaining();
  }

  public boolean flag() {
    return need(1).get() != 0;
  }

  public int integer() {
    return need(Integer.BYTES).getInt();
  }

  public long number() {
    return need(Long.BYTES).getLong();
  }

  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  public <T extends @Nullable Object> List<T> list(Function<WireReader, T> item) {
    List<T> items = new ArrayList<>();
    for (int left = length(); left > 0; left--) {
      items.add(item.apply(this));
    }
    return items;
  }

  public <E extends Enum<E>> E constant(Class<E> type) {
    try {
      return Enum.valueOf(type, text());
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
  }

  public Type type() {
    return new Type(constant(Type.Kind.class), integer(), integer());
  }

  public Field field() {
    return new Field(text(), type());
  }

  public @Nullable Object value() {
    return switch (text()) {
      case "null" -> null;
      case "Boolean" -> Boolean.valueOf(text());
      case "Byte" -> Byte.valueOf(text());
      case "Short" -> Short.valueOf(text());
      case "Integer" -> Integer.valueOf(text());
      case "Long" -> Long.valueOf(text());
      case "Float" -> Float.valueOf(text());
      case "Double" -> Double.valueOf(text());
      case "BigDecimal" -> new BigDecimal(text());
      case "String" -> text();
      case "byte[]" -> bytes();
      case "LocalDate" -> LocalDate.parse(text());
      case "LocalTime" -> LocalTime.parse(text());
      case "LocalDateTime" -> LocalDateTime.parse(text());
      case "Instant" -> Instant.parse(text());
      case "Period" -> Period.parse(text());
      case "Duration" -> Duration.parse(text());
      default -> throw malformed();
    };
  }

  public SluiceException failure() {
    ErrorCode code = constant(ErrorCode.class);
    String message = text();
    int line = integer();
    int column = integer();
    int place = message.lastIndexOf(" (line ");
    return line > 0 && place >= 0
        ? new SqlError(code, message.substring(0, place), line, column)
        : new SluiceException(code, message);
  }

  /** The next batch, in a buffer that the caller closes. */
  public BatchBuffer batch(Reservation memory, List<Type> types) {
    int rows = length();
    BatchBuffer batch = new BatchBuffer(memory, types, rows);
    for (int c = 0; c < types.size(); c++) {
      column(batch.column(c), rows);
    }
    batch.setRows(rows);
    return batch;
  }

  private void column(VectorBuffer column, int rows) {
    Type type = column.type();
    for (int row = 0; row < rows; row++) {
      column.set(
          row,
          switch (type.kind()) {
            case VARCHAR, VARBINARY -> textWord(column.heap());
            case DECIMAL -> decimalWord(column);
            case INTERVAL_DAY_TIME, INTERVAL ->
                new Interval(integer(), integer(), number()).word(type, column.heap());
            default -> number();
          });
    }
    if (flag()) {
      for (int row = 0; row < rows; row++) {
        if (flag()) {
          column.setNull(row);
        }
      }
    }
  }

  private long textWord(Heap heap) {
    int length = length();
    long word = heap.add(buffer.array(), buffer.position(), length);
    buffer.position(buffer.position() + length);
    return word;
  }

  private long decimalWord(VectorBuffer column) {
    if (column.type().usesHeap()) {
      return Decimals.word(number(), number(), column.heap());
    }
    long word = number();
    if (!Decimals.fitsInline(word)) {
      throw malformed();
    }
    return word;
  }

  private byte[] bytes() {
    byte[] bytes = new byte[length()];
    buffer.get(bytes);
    return bytes;
  }

  /** A count of things that take a byte or more each. */
  private int length() {
    int length = integer();
    need(length);
    return length;
  }

  private ByteBuffer need(int bytes) {
    if (bytes < 0 || bytes > buffer.remaining()) {
      throw malformed();
    }
    return buffer;
  }

  private static SluiceException malformed() {
    return new SluiceException(
        ErrorCode.CANNOT_CONNECT, "The message is not in this version of Sluice's protocol");
  }
}

package dev.sluice.cluster.exchange;

import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Arrow has no type that holds every quotient's or interval's value as it is. Between nodes, such a
 * column travels as the bytes of its heap entries, under a name that says what they are.
 */
final class PackedColumns implements AutoCloseable {
  private static final String PREFIX = "packed ";

  private final Reservation memory;
  private final List<VectorBuffer> buffers = new ArrayList<>();

  PackedColumns(Reservation memory) {
    this.memory = memory;
  }

  /** The fields in which columns of these types travel. */
  static List<Field> fields(List<Type> types) {
    List<Field> fields = new ArrayList<>();
    for (Type type : types) {
      String name = "c" + fields.size();
      fields.add(
          isPacked(type)
              ? new Field(PREFIX + type.kind() + " " + type.scale() + " " + name, Type.VARBINARY)
              : new Field(name, type));
    }
    return fields;
  }

  /** The result, like that of {@link #unpack}, is valid until the next call. */
  Batch pack(Batch batch) {
    close();
    Vector[] columns = new Vector[batch.width()];
    for (int c = 0; c < columns.length; c++) {
      Vector column = batch.column(c);
      columns[c] =
          isPacked(column.type())
              ? convert(column, batch.rows(), Type.VARBINARY, PackedColumns::toBytes)
              : column;
    }
    return new Batch(batch.rows(), columns);
  }

  Batch unpack(Batch batch, List<Field> fields) {
    close();
    Vector[] columns = new Vector[batch.width()];
    for (int c = 0; c < columns.length; c++) {
      columns[c] = batch.column(c);
      if (fields.get(c).name().startsWith(PREFIX)) {
        String[] words = fields.get(c).name().split(" ", -1);
        Type.Kind kind = Type.Kind.valueOf(words[1]);
        Type type =
            kind == Type.Kind.DECIMAL
                ? Type.quotient(Integer.parseInt(words[2]))
                : new Type(kind, 0, 0);
        columns[c] =
            convert(columns[c], batch.rows(), type, (bytes, heap) -> fromBytes(type, bytes, heap));
      }
    }
    return new Batch(batch.rows(), columns);
  }

  @Override
  public void close() {
    buffers.forEach(VectorBuffer::close);
    buffers.clear();
  }

  private static boolean isPacked(Type type) {
    return type.isQuotient() || (type.isInterval() && type.usesHeap());
  }

  private Vector convert(Vector column, int rows, Type type, EachWord.Body body) {
    VectorBuffer buffer = new VectorBuffer(memory, type, rows);
    buffers.add(buffer);
    return new EachWord(body).apply(new Vector[] {column}, rows, buffer);
  }

  /** A heap entry is bytes already. A small decimal, which has none, is the 8 of its word. */
  private static long toBytes(long word, Heap heap) {
    if (Heap.isReference(word)) {
      return word;
    }
    Memory.putLong(heap.begin(Long.BYTES), word);
    return heap.commit(Long.BYTES);
  }

  private static long fromBytes(Type type, long bytes, Heap heap) {
    if (type.isInterval()) {
      return Interval.of(type, bytes).word(type, heap);
    }
    return Heap.length(bytes) == Long.BYTES ? Memory.getLong(Heap.address(bytes)) : bytes;
  }
}

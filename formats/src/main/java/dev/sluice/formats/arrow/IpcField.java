package dev.sluice.formats.arrow;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.file.StoredInterval;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.vector.TypeLayout;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.jspecify.annotations.Nullable;

/**
 * A top-level field in the schema of an IPC file.
 *
 * @param dictionary the id of its dictionary, if it has one
 */
record IpcField(ArrowColumn column, @Nullable Long dictionary, Extent extent) {
  /**
   * What a field and all below it take up in a record batch.
   *
   * @param views how many of the arrays have further buffers, whose number each batch states
   */
  record Extent(int nodes, int buffers, int views) {}

  /** The fields of a schema from a file of that size. */
  static List<IpcField> of(Schema schema, long fileSize) {
    require(schema.endianness() == Endianness.Little, "big-endian files are not supported");
    List<IpcField> fields = new ArrayList<>();
    // Damaged offsets can make the tree of fields a circle. A real field takes several bytes.
    long budget = fileSize / 4;
    for (int i = 0; i < schema.fieldsLength(); i++) {
      Field field = schema.fields(i);
      DictionaryEncoding encoding = field.dictionary();
      Extent extent = extent(field, budget);
      budget -= extent.nodes();
      fields.add(
          new IpcField(
              ArrowColumn.of(
                  field.name(), Layout.of(type(field), interval(field)), indexType(encoding)),
              encoding == null ? null : encoding.id(),
              extent));
    }
    return fields;
  }

  private static Extent extent(Field top, long budget) {
    int nodes = 0;
    int buffers = 0;
    int views = 0;
    Deque<Field> pending = new ArrayDeque<>(List.of(top));
    for (; !pending.isEmpty(); nodes++) {
      Field field = pending.pop();
      require(
          nodes + pending.size() + (long) field.childrenLength() < budget, "its schema is damaged");
      if (field.dictionary() != null) {
        buffers += 2;
        continue;
      }
      buffers += TypeLayout.getTypeBufferCount(type(field));
      views += field.typeType() == Type.Utf8View || field.typeType() == Type.BinaryView ? 1 : 0;
      for (int c = 0; c < field.childrenLength(); c++) {
        pending.push(field.children(c));
      }
    }
    return new Extent(nodes, buffers, views);
  }

  private static ArrowType type(Field field) {
    if (field.typeType() == Type.Union) {
      // Arrow's own conversion would allocate as many type ids as the file claims.
      short mode = ((Union) field.type(new Union())).mode();
      return new ArrowType.Union(UnionMode.fromFlatbufID(mode), new int[0]);
    }
    if (field.typeType() == Type.Decimal) {
      // Arrow's own conversion knows only the widths 128 and 256.
      Decimal decimal = (Decimal) field.type(new Decimal());
      return new ArrowType.Decimal(decimal.precision(), decimal.scale(), decimal.bitWidth());
    }
    return ArrowType.getTypeForField(field);
  }

  private static @Nullable StoredInterval interval(Field field) {
    for (int i = 0; i < field.customMetadataLength(); i++) {
      if (StoredInterval.KEY.equals(field.customMetadata(i).key())) {
        return StoredInterval.named(field.customMetadata(i).value());
      }
    }
    return null;
  }

  private static ArrowType.@Nullable Int indexType(@Nullable DictionaryEncoding encoding) {
    if (encoding == null) {
      return null;
    }
    var stated = encoding.indexType();
    return stated == null
        ? new ArrowType.Int(32, true)
        : new ArrowType.Int(stated.bitWidth(), stated.isSigned());
  }
}

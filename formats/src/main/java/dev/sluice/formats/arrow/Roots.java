package dev.sluice.formats.arrow;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.jspecify.annotations.Nullable;

/** Describes an application's vectors in the terms that also describe a file. */
final class Roots {
  private Roots() {}

  static List<ArrowColumn> columns(
      List<VectorSchemaRoot> roots, @Nullable DictionaryProvider dictionaries) {
    if (roots.stream().map(root -> root.getSchema().getFields()).distinct().count() != 1) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "An Arrow table needs one or more batches of one schema");
    }
    List<ArrowColumn> columns = new ArrayList<>();
    for (FieldVector vector : roots.get(0).getFieldVectors()) {
      DictionaryEncoding encoding = vector.getField().getDictionary();
      FieldVector values = encoding == null ? vector : entries(encoding, dictionaries);
      columns.add(
          ArrowColumn.of(
              vector.getName(),
              Layout.of(values.getField().getType()),
              encoding == null ? null : encoding.getIndexType()));
    }
    return columns;
  }

  static StoredBatch batch(VectorSchemaRoot root, @Nullable DictionaryProvider dictionaries) {
    List<StoredBatch.Array> arrays = new ArrayList<>();
    List<List<StoredBatch.Array>> entries = new ArrayList<>();
    for (FieldVector vector : root.getFieldVectors()) {
      DictionaryEncoding encoding = vector.getField().getDictionary();
      arrays.add(array(vector));
      entries.add(encoding == null ? List.of() : List.of(array(entries(encoding, dictionaries))));
    }
    return new StoredBatch(root.getRowCount(), arrays, entries, false);
  }

  private static StoredBatch.Array array(FieldVector vector) {
    List<StoredBatch.Buffer> buffers = new ArrayList<>();
    vector.getFieldBuffers().forEach(buffer -> buffers.add(new StoredBatch.InMemory(buffer)));
    return new StoredBatch.Array(vector.getValueCount(), vector.getNullCount() > 0, buffers);
  }

  private static FieldVector entries(
      DictionaryEncoding encoding, @Nullable DictionaryProvider dictionaries) {
    Dictionary dictionary = dictionaries == null ? null : dictionaries.lookup(encoding.getId());
    if (dictionary == null) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "The Arrow dictionary " + encoding.getId() + " is missing");
    }
    return dictionary.getVector();
  }
}

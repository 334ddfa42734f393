package dev.sluice.formats.parquet;

import dev.sluice.formats.decode.Decoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;

/**
 * A top-level column of a file.
 *
 * @param chunk the position of its (first) chunk in each row group
 */
record ParquetColumn(SchemaElement element, int chunk, Decoding decoding) {
  String name() {
    return element.name;
  }

  boolean isOptional() {
    return element.repetition_type == FieldRepetitionType.OPTIONAL;
  }
}

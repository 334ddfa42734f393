package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Decoding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.SchemaElement;

/** Finds the top-level columns in a file's schema, which is a tree listed parents first. */
final class ParquetSchema {
  private final Iterator<SchemaElement> elements;
  private int leaves;

  private ParquetSchema(Iterator<SchemaElement> elements) {
    this.elements = elements;
  }

  static List<ParquetColumn> columns(FileMetaData footer) {
    ParquetSchema schema = new ParquetSchema(footer.schema.iterator());
    Set<String> monthIntervals = monthIntervals(footer);
    List<ParquetColumn> columns = new ArrayList<>();
    int count = schema.next().num_children;
    for (int c = 0; c < count; c++) {
      columns.add(schema.column(monthIntervals.contains(Integer.toString(c))));
    }
    require(count >= 0 && !schema.elements.hasNext(), "its schema is damaged");
    footer.row_groups.forEach(
        group -> require(group.columns.size() == schema.leaves, "a row group lacks columns"));
    return columns;
  }

  private ParquetColumn column(boolean monthInterval) {
    int chunk = leaves;
    SchemaElement element = next();
    long pending = children(element);
    for (; pending > 0; pending--) {
      pending += children(next());
    }
    boolean flat = isLeaf(element) && element.repetition_type != FieldRepetitionType.REPEATED;
    Decoding decoding =
        flat ? ParquetTypes.decoding(element, monthInterval) : Decoding.refused(nested(element));
    return new ParquetColumn(element, chunk, decoding);
  }

  private int children(SchemaElement element) {
    leaves += isLeaf(element) ? 1 : 0;
    return Math.max(0, element.num_children);
  }

  private SchemaElement next() {
    require(elements.hasNext(), "its schema is damaged");
    return elements.next();
  }

  private static boolean isLeaf(SchemaElement element) {
    return element.num_children <= 0 && element.isSetType();
  }

  private static String nested(SchemaElement element) {
    ConvertedType kind = element.converted_type;
    if (kind == ConvertedType.LIST || element.repetition_type == FieldRepetitionType.REPEATED) {
      return "nested lists";
    }
    return kind == ConvertedType.MAP || kind == ConvertedType.MAP_KEY_VALUE
        ? "nested maps"
        : "nested structs";
  }

  private static Set<String> monthIntervals(FileMetaData footer) {
    Set<String> positions = new HashSet<>();
    if (footer.isSetKey_value_metadata()) {
      for (KeyValue entry : footer.key_value_metadata) {
        if (entry.key.equals(Footer.MONTH_INTERVALS) && entry.isSetValue()) {
          Collections.addAll(positions, entry.value.split(",", -1));
        }
      }
    }
    return positions;
  }
}

package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Decoding;
import dev.sluice.formats.file.StoredInterval;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;

/** Finds the top-level columns in a file's schema, which is a tree listed parents first. */
final class ParquetSchema {
  private final Iterator<SchemaElement> elements;
  private int leaves;

  /**
   * What Sluice noted in a file that it wrote. Another writer may have copied notes that no longer
   * hold.
   */
  private final Map<String, String> notes = new HashMap<>();

  private final boolean isOwn;

  private ParquetSchema(FileMetaData footer) {
    this.elements = footer.schema.iterator();
    this.isOwn = footer.isSetCreated_by() && footer.created_by.startsWith(Footer.WRITER);
    if (isOwn && footer.isSetKey_value_metadata()) {
      footer.key_value_metadata.forEach(entry -> notes.put(entry.key, entry.value));
    }
  }

  static List<ParquetColumn> columns(FileMetaData footer) {
    ParquetSchema schema = new ParquetSchema(footer);
    List<ParquetColumn> columns = new ArrayList<>();
    int count = schema.next().num_children;
    for (int c = 0; c < count; c++) {
      columns.add(schema.column(c));
    }
    require(count >= 0 && !schema.elements.hasNext(), "its schema is damaged");
    footer.row_groups.forEach(
        group -> require(group.columns.size() == schema.leaves, "a row group lacks columns"));
    return columns;
  }

  private ParquetColumn column(int position) {
    int chunk = leaves;
    SchemaElement element = next();
    long pending = children(element);
    for (; pending > 0; pending--) {
      pending += children(next());
    }
    boolean flat = isLeaf(element) && element.repetition_type != FieldRepetitionType.REPEATED;
    Decoding decoding = flat ? decoding(element, position) : Decoding.refused(nested(element));
    return new ParquetColumn(element, chunk, decoding);
  }

  private Decoding decoding(SchemaElement element, int position) {
    Decoding plain =
        ParquetTypes.decoding(element, isOwn ? firstVersionInterval(position) : Type.INTERVAL);
    StoredInterval interval = StoredInterval.named(notes.get(Footer.intervalKey(element.name)));
    if (interval == null) {
      return plain;
    }
    Type stored = interval.stored().isText() ? Type.VARCHAR : Type.BIGINT;
    require(plain.type().equals(stored), "a column of intervals has another type than is noted");
    return interval.decoding();
  }

  /** Version 1 of Sluice's files used Parquet's INTERVAL, for either months or days and time. */
  private Type firstVersionInterval(int position) {
    String months = Objects.requireNonNullElse(notes.get(Footer.MONTH_INTERVALS), "");
    return ("," + months + ",").contains("," + position + ",")
        ? Type.INTERVAL_MONTHS
        : Type.INTERVAL_MICROS;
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
}

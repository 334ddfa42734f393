package dev.sluice.formats.csv;

import dev.sluice.formats.file.ColumnRules;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A CSV or TSV file as a table. Opening it reads the whole file once, so that each column's type
 * fits all its rows and each part is known to start with a row.
 */
final class CsvTable implements FileTable {
  /** The rows from offset {@code start} to {@code end}. */
  record Part(long start, long end, long rows) {}

  private final String name;
  private final CsvAnalysis file;
  private final CsvLayout layout;
  private final boolean header;
  private final ColumnRules.Names names;
  private final List<CsvColumn> columns;
  private final List<Field> fields;
  private final List<Part> parts;

  CsvTable(
      String name,
      CsvAnalysis file,
      boolean header,
      ColumnRules.Names names,
      List<CsvColumn> columns) {
    this.name = name;
    this.file = file;
    this.layout = file.layout();
    this.header = header;
    this.names = names;
    this.columns = columns;
    this.fields = columns.stream().map(CsvColumn::field).toList();
    this.parts = file.parts(header);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public int partCount() {
    return parts.size();
  }

  @Override
  public long rowCount(int part) {
    return parts.get(part).rows();
  }

  @Override
  public boolean isColumnar() {
    return false;
  }

  @Override
  public PartReader open(int part, int[] wanted, Reservation memory) {
    Part range = parts.get(part);
    List<Type> types = Arrays.stream(wanted).mapToObj(c -> fields.get(c).type()).toList();
    BatchBuffer output = new BatchBuffer(memory, types, RowScanner.batchRows(layout.width()));
    RowScanner scanner = layout.scanner(range.start(), range.end(), memory);
    FieldParsers parsers = layout.newParsers();
    List<ColumnDecoder> decoders =
        Arrays.stream(wanted)
            .mapToObj(c -> new ColumnDecoder(columns.get(c), parsers, file.charset(), scanner))
            .toList();
    return new CsvReader(layout, scanner, wanted, decoders, output);
  }

  /** What was found out about the column; the first also tells of the file as a whole. */
  @Override
  public String note(int column) {
    String own = columns.get(column).note();
    if (column > 0) {
      return own;
    }
    return (own.isEmpty() ? "" : own + "; ") + "file: " + file.describe(header);
  }

  @Override
  public String storedName(int column) {
    return names.stored().get(column);
  }

  @Override
  public @Nullable String ambiguity(int column) {
    return columns.get(column).unclearDates() ? TypeChooser.UNCLEAR_ORDER : null;
  }

  @Override
  public boolean isAllNull(int column) {
    return columns.get(column).allNull();
  }

  @Override
  public FileTable withTextColumn(int column) {
    List<CsvColumn> changed = new ArrayList<>(columns);
    changed.set(column, columns.get(column).asText());
    return new CsvTable(name, file, header, names, changed);
  }
}

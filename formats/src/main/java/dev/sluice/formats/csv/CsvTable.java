package dev.sluice.formats.csv;

import dev.sluice.formats.file.FileTable;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A CSV or TSV file as a table. Opening it reads the whole file once, so that each column's type
 * fits all its rows and each part is known to start with a row.
 */
public final class CsvTable implements FileTable {
  private static final long SMALLEST_RANGE = 256 << 10;
  private static final long LARGEST_RANGE = 8 << 20;
  private static final int WANTED_RANGES = 128;

  /** The rows from offset {@code start} to {@code end}. */
  record Part(long start, long end, long rows) {}

  private final String name;
  private final CsvLayout layout;
  private final Charset charset;
  private final List<CsvColumn> columns;
  private final List<Field> fields;
  private final List<Part> parts;
  private final String format;

  CsvTable(
      String name,
      CsvLayout layout,
      Charset charset,
      List<CsvColumn> columns,
      List<Part> parts,
      String format) {
    this.name = name;
    this.layout = layout;
    this.charset = charset;
    this.columns = columns;
    this.fields = columns.stream().map(CsvColumn::field).toList();
    this.parts = parts;
    this.format = format;
  }

  /**
   * Reads a file, which may be packed with gzip or zstd.
   *
   * @param options the named arguments of {@code read_csv}, as text
   * @param workers runs a source that has no output to its end
   */
  public static FileTable open(
      String name,
      FileVersion file,
      Map<String, String> options,
      MemoryPool pool,
      Consumer<Source> workers) {
    CsvOptions stated = CsvOptions.parse(options);
    CsvInput input = new CsvInput(file, stated.encoding());
    long range = Math.max(SMALLEST_RANGE, Math.min(LARGEST_RANGE, file.size() / WANTED_RANGES));
    try (Reservation memory = pool.reserve("reading " + file.path())) {
      Function<CsvOptions, FileTable> reader =
          how -> CsvAnalysis.open(name, input, how, range, memory, workers);
      return input.isNamedTsv() && stated.quote() == null
          ? quotedOrNot(options, reader)
          : reader.apply(stated);
    }
  }

  /** Strict TSV has no quoting, so a field may start with a quote that is never closed. */
  private static FileTable quotedOrNot(
      Map<String, String> options, Function<CsvOptions, FileTable> reader) {
    try {
      return reader.apply(CsvOptions.parse(options));
    } catch (SluiceException asQuoted) {
      if (asQuoted.code() != ErrorCode.BAD_FILE) {
        throw asQuoted;
      }
      Map<String, String> unquoted = new HashMap<>(options);
      unquoted.put("quote", "");
      try {
        return reader.apply(CsvOptions.parse(unquoted));
      } catch (SluiceException asPlain) {
        throw asPlain.code() == ErrorCode.BAD_FILE ? asQuoted : asPlain;
      }
    }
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
            .mapToObj(c -> new ColumnDecoder(columns.get(c), parsers, charset, scanner))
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
    return own.isEmpty() ? "file: " + format : own + "; file: " + format;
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
    return new CsvTable(name, layout, charset, changed, parts, format);
  }
}

package dev.sluice.formats.csv;

import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads some columns of the rows that a scanner finds. */
final class CsvReader implements PartReader {
  private final CsvLayout layout;
  private final RowScanner scanner;
  private final int[] columns;
  private final List<ColumnDecoder> decoders;
  private final BatchBuffer output;

  CsvReader(
      CsvLayout layout,
      RowScanner scanner,
      int[] columns,
      List<ColumnDecoder> decoders,
      BatchBuffer output) {
    this.layout = layout;
    this.scanner = scanner;
    this.columns = columns;
    this.decoders = decoders;
    this.output = output;
  }

  @Override
  public @Nullable Batch next() {
    try {
      int rows = layout.nextRows(scanner);
      output.reset();
      for (int c = 0; c < columns.length; c++) {
        decoders.get(c).decode(columns[c], layout.width(), rows, output.column(c));
      }
      output.setRows(rows);
      return rows == 0 ? null : output.view();
    } catch (MalformedRow fault) {
      throw layout.input().report(fault);
    }
  }

  @Override
  public void close() {
    output.close();
    scanner.close();
  }
}

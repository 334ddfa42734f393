package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Reservation;

/**
 * How to cut a file into rows.
 *
 * @param width the fields in each row
 * @param firstRow the offset of the table's first row, which may be its header
 * @param secondRow the offset at which that row ends
 */
record CsvLayout(
    CsvInput input, CsvOptions options, Dialect dialect, int width, long firstRow, long secondRow) {

  RowScanner scanner(long offset, long limit, Reservation memory) {
    return new RowScanner(input, dialect, offset, limit, memory);
  }

  int nextRows(RowScanner scanner) {
    return scanner.nextRows(width, options.skipBlankRows(), options.nullPadding());
  }

  FieldParsers newParsers() {
    return new FieldParsers(options, dialect.quotesNulls());
  }
}

package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;

/**
 * Cuts text into rows and fields, looking at eight bytes at a time. A row ends at LF, CRLF or CR. A
 * quote is special only at the start of a field, so {@code 5" disk} is plain text.
 */
final class RowScanner implements AutoCloseable {
  static final int MAX_ROW_BYTES = 64 << 20;
  static final int MAX_COLUMNS = 16_384;

  private static final int BATCH_ROWS = 4096;
  private static final int BATCH_FIELDS = 32_768;
  private static final int INCOMPLETE = -1;
  private static final int NO_ROW = -2;

  /** Ctrl-Z, with which old Windows programs end a file. */
  private static final int END_MARK = 0x1A;

  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private final TextBuffer buffer;
  private final Dialect dialect;
  private final Fields fields = new Fields();
  private int maxRowBytes = MAX_ROW_BYTES;
  private long at;
  private long batchStart;
  private boolean rowHasEscapes;
  private long blankRows;
  private boolean quotesRows;

  /** Scans the rows that start from {@code offset} up to, but not at, {@code limit}. */
  RowScanner(CsvInput input, Dialect dialect, long offset, long limit, Reservation memory) {
    this.buffer = new TextBuffer(input, offset, limit, dialect.quote(), memory);
    this.dialect = dialect;
  }

  /** The most rows that {@link #nextRows} gives at once. */
  static int batchRows(int width) {
    return Math.max(1, Math.min(BATCH_ROWS, BATCH_FIELDS / Math.max(1, width)));
  }

  /** The fields that were scanned last, valid until the next scan. */
  Fields fields() {
    return fields;
  }

  /** The offset at which the next row starts. */
  long offset() {
    return buffer.offsetOf(at);
  }

  long offsetOf(long address) {
    return buffer.offsetOf(address);
  }

  long blankRows() {
    return blankRows;
  }

  /** Whether some field was like rows between stray quotes: it held a delimiter and a line end. */
  boolean quotesRows() {
    return quotesRows;
  }

  void limitRowsTo(int bytes) {
    maxRowBytes = bytes;
  }

  /** Shows the bytes of the rows that {@link #nextRows} gave last to a check of their encoding. */
  void checkEncoding(Utf8Tally check) {
    check.scan(batchStart, at, buffer.offsetOf(batchStart));
  }

  /** Moves past the next line end, without regard to quotes, or gives up beyond the limit. */
  void skipLine() {
    while (true) {
      long stop = at < buffer.end() ? find(at, '\n', '\r', '\n') : at;
      long next = afterLineEnd(stop);
      if (next != INCOMPLETE) {
        at = next;
        return;
      }
      if (buffer.isPastLimit(stop)) {
        at = stop;
        return;
      }
      at = buffer.refill(stop);
    }
  }

  /** Scans one row of any width, blank or not, and returns its field count; 0 at the end. */
  int nextRow() {
    while (!buffer.isPastLimit(at)) {
      int count = scanRow(0);
      if (count == INCOMPLETE) {
        readMore();
      } else if (count != NO_ROW) {
        return count;
      }
    }
    return 0;
  }

  /**
   * Scans some rows of {@code width} fields and returns how many; 0 at the end. Empty fields beyond
   * the width are dropped, because some programs end each field with the delimiter.
   */
  int nextRows(int width, boolean skipBlank, boolean padShort) {
    int capacity = batchRows(width);
    int rows = 0;
    batchStart = at;
    while (rows < capacity && !buffer.isPastLimit(at)) {
      long rowStart = at;
      int first = rows * width;
      int count = scanRow(first);
      if (count == INCOMPLETE) {
        if (rows > 0) {
          break;
        }
        readMore();
        batchStart = at;
      } else if (count == NO_ROW
          || ((skipBlank || count < width)
              && fields.areBlank(first, first + count, dialect.quotesNulls()))) {
        blankRows++;
      } else if (count == width
          || (count > width && fields.areBlank(first + width, first + count, true))) {
        rows++;
      } else if (count < width && padShort) {
        for (int field = first + count; field < first + width; field++) {
          fields.set(field, rowStart, rowStart, false);
        }
        rows++;
      } else {
        throw wrongWidth(rowStart, count, width);
      }
    }
    return rows;
  }

  @Override
  public void close() {
    buffer.close();
  }

  private void readMore() {
    if (buffer.end() - at >= maxRowBytes) {
      throw fault(
          at, "starts a row of over %d MB; is a quote left open?".formatted(maxRowBytes >> 20));
    }
    at = buffer.refill(at);
  }

  /** Returns the field count, NO_ROW for a comment, or INCOMPLETE if it runs past the buffer. */
  private int scanRow(int first) {
    if (at >= buffer.end()) {
      return INCOMPLETE;
    }
    int lead = Memory.getByte(at) & 0xFF;
    if (lead == dialect.comment() || (lead == END_MARK && Memory.getByte(at + 1) == '\n')) {
      return passLine();
    }
    int delimiter = dialect.delimiter();
    int quote = dialect.quote();
    boolean spaced = dialect.spaced();
    int field = first;
    long start = at;
    long stop;
    rowHasEscapes = false;
    while (true) {
      if ((Memory.getByte(start) & 0xFF) == quote) {
        stop = scanQuoted(field, start);
        if (stop == INCOMPLETE) {
          return INCOMPLETE;
        }
      } else {
        stop = find(start, delimiter, '\n', '\r');
        fields.set(field, start, stop, false);
      }
      field++;
      if (Memory.getByte(stop) != delimiter) {
        break;
      }
      if (field - first == MAX_COLUMNS) {
        throw fault(at, "has more than %,d fields".formatted(MAX_COLUMNS));
      }
      start = spaced ? skipSpaces(stop + 1) : stop + 1;
    }
    long next = afterLineEnd(stop);
    if (next == INCOMPLETE) {
      return INCOMPLETE;
    }
    at = next;
    for (int f = first; rowHasEscapes && f < field; f++) {
      unescape(f);
    }
    return field - first;
  }

  private int passLine() {
    long next = afterLineEnd(find(at, '\n', '\r', '\n'));
    if (next == INCOMPLETE) {
      return INCOMPLETE;
    }
    at = next;
    return NO_ROW;
  }

  /** Returns the address of the delimiter or line end that follows the field. */
  private long scanQuoted(int field, long open) {
    int quote = dialect.quote();
    int escape = dialect.escape();
    int watched = dialect.isOftenUnquoted() ? dialect.delimiter() : quote;
    boolean holdsDelimiter = false;
    long stop = find(open + 1, quote, escape, watched);
    while (stop < buffer.end() && staysQuoted(stop)) {
      boolean delimiter = Memory.getByte(stop) == dialect.delimiter();
      holdsDelimiter |= delimiter;
      rowHasEscapes |= !delimiter;
      stop = find(stop + (delimiter ? 1 : 2), quote, escape, watched);
    }
    if (stop >= buffer.end()) {
      if (buffer.isExhausted()) {
        throw fault(open, "opens a quote that is never closed" + quoteHint());
      }
      return INCOMPLETE;
    }
    quotesRows |= holdsDelimiter && find(open, '\n', '\r', '\n') < stop;
    fields.set(field, open + 1, stop, true);
    long next = skipSpaces(stop + 1);
    byte after = Memory.getByte(next);
    if (after != dialect.delimiter() && after != '\n' && after != '\r') {
      throw fault(open, "has a quoted field with text after its closing quote" + quoteHint());
    }
    return next;
  }

  /** Whether the special character here is anything but a closing quote. */
  private boolean staysQuoted(long address) {
    return Memory.getByte(address) != dialect.quote()
        || Memory.getByte(address + 1) == dialect.quote();
  }

  /** Removes escapes in place. Spaces fill the gap, so that the buffer remains valid text. */
  private void unescape(int field) {
    if (!fields.isQuoted(field)) {
      return;
    }
    long start = fields.address(field);
    long end = start + fields.length(field);
    long to = start;
    for (long from = start; from < end; from++) {
      boolean escapes = isSpecial(Memory.getByte(from)) && isSpecial(Memory.getByte(from + 1));
      from += escapes ? 1 : 0;
      Memory.putByte(to++, Memory.getByte(from));
    }
    fields.set(field, start, to, true);
    for (; to < end; to++) {
      Memory.putByte(to, (byte) ' ');
    }
  }

  private boolean isSpecial(byte b) {
    return b == dialect.quote() || b == dialect.escape();
  }

  private long skipSpaces(long from) {
    long address = from;
    while (Memory.getByte(address) == ' ' && dialect.delimiter() != ' ') {
      address++;
    }
    return address;
  }

  /** Where the next line starts, or INCOMPLETE if only more text can tell. */
  private long afterLineEnd(long stop) {
    if (stop + 1 >= buffer.end()) {
      return buffer.isExhausted() ? buffer.end() : INCOMPLETE;
    }
    return Memory.getShort(stop) == ('\r' | '\n' << 8) ? stop + 2 : stop + 1;
  }

  /** The address of the first of three bytes, one of which is sure to come. */
  private static long find(long from, int a, int b, int c) {
    for (long address = from; ; address += 8) {
      long word = Memory.getLong(address);
      long found =
          (zeros(word ^ a * ONES) | zeros(word ^ b * ONES) | zeros(word ^ c * ONES)) & HIGH_BITS;
      if (found != 0) {
        return address + (Long.numberOfTrailingZeros(found) >>> 3);
      }
    }
  }

  /** Of the bytes' high bits, the lowest that is set is that of the first zero byte. */
  private static long zeros(long word) {
    return (word - ONES) & ~word;
  }

  private MalformedRow wrongWidth(long rowStart, int count, int width) {
    String hint = count < width ? "; read_csv(..., null_padding => true) accepts short rows" : "";
    return fault(
        rowStart,
        "has %d %s where %d %s expected%s"
            .formatted(
                count, count == 1 ? "field" : "fields", width, width == 1 ? "is" : "are", hint));
  }

  private static String quoteHint() {
    return "; if quotes are plain text in this file, use read_csv(..., quote => '')";
  }

  private MalformedRow fault(long address, String reason) {
    return new MalformedRow(buffer.offsetOf(address), reason);
  }
}

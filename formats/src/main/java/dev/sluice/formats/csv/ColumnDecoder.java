package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.LongStream;

/** Turns the fields of one column into words. It serves one thread. */
final class ColumnDecoder {
  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> 10 * power).limit(Decimals.MAX_INLINE_PRECISION + 1).toArray();

  private final CsvColumn column;
  private final Type type;
  private final FieldParsers parsers;
  private final Charset charset;
  private final RowScanner scanner;
  private final NumberScanner number;
  private final TimeScanner time;

  ColumnDecoder(CsvColumn column, FieldParsers parsers, Charset charset, RowScanner scanner) {
    this.column = column;
    this.type = column.field().type();
    this.parsers = parsers;
    this.charset = charset;
    this.scanner = scanner;
    Spelling spelling = Objects.requireNonNullElse(column.spelling(), Spelling.BOOLEAN);
    this.number = parsers.number(spelling);
    this.time = parsers.time(spelling);
  }

  /** Decodes every {@code step}-th of the scanner's fields, from {@code first} on. */
  void decode(int first, int step, int rows, VectorBuffer out) {
    Fields fields = scanner.fields();
    if (type.isText()) {
      decodeText(fields, first, step, rows, out);
      return;
    }
    for (int row = 0; row < rows; row++) {
      row = decodePlain(fields, first, step, row, rows, out);
      if (row == rows) {
        return;
      }
      int field = first + row * step;
      if (!parsers.trimToValue(fields, field)) {
        out.setNull(row);
      } else if (!store(fields.address(field), fields.length(field), out, row)) {
        throw fault(field, "which is not a value of type " + type);
      }
    }
  }

  /** Decodes fields for as long as they have the commonest spelling, and returns the next row. */
  private int decodePlain(
      Fields fields, int first, int step, int from, int rows, VectorBuffer out) {
    if (parsers.nullTextHasDigits()) {
      return from;
    }
    return switch (type.kind()) {
      case BIGINT ->
          decodeDigits(fields, first, step, from, rows, out, Decimals.MAX_INLINE_PRECISION);
      case DECIMAL ->
          decodeDigits(
              fields,
              first,
              step,
              from,
              rows,
              out,
              Math.min(type.precision(), Decimals.MAX_INLINE_PRECISION));
      case DATE, TIMESTAMP -> decodeIso(fields, first, step, from, rows, out);
      default -> from;
    };
  }

  /** Takes digits, with a decimal mark before as many places as the type has. */
  private int decodeDigits(
      Fields fields, int first, int step, int from, int rows, VectorBuffer out, int precision) {
    int scale = type.kind() == Type.Kind.DECIMAL ? type.scale() : 0;
    int mark = column.spelling() == Spelling.DECIMAL_COMMA ? ',' : '.';
    for (int row = from; row < rows; row++) {
      long address = fields.address(first + row * step);
      int length = fields.length(first + row * step);
      int whole = scale == 0 ? length : length - scale - 1;
      if (whole < 1
          || whole + scale > precision
          || (scale > 0 && Memory.getByte(address + whole) != mark)) {
        return row;
      }
      long units = Digits.value(address, whole);
      long places = scale == 0 ? 0 : Digits.value(address + whole + 1, scale);
      if ((units | places) < 0) {
        return row;
      }
      out.set(row, units * POWERS_OF_TEN[scale] + places);
    }
    return rows;
  }

  private int decodeIso(Fields fields, int first, int step, int from, int rows, VectorBuffer out) {
    int row = from;
    while (row < rows
        && time.scanIso(fields.address(first + row * step), fields.length(first + row * step))
        && storeTime(out, row)) {
      row++;
    }
    return row;
  }

  private void decodeText(Fields fields, int first, int step, int rows, VectorBuffer out) {
    Heap heap = out.heap();
    boolean utf8 = charset.equals(StandardCharsets.UTF_8);
    for (int row = 0, field = first; row < rows; row++, field += step) {
      long address = fields.address(field);
      int length = fields.length(field);
      if (parsers.isNullText(fields, field)) {
        out.setNull(row);
      } else if (utf8 || Utf8Tally.skipAscii(address, address + length) >= address + length) {
        out.set(row, heap.add(address, length));
      } else {
        out.set(row, heap.add(transcode(fields, field)));
      }
    }
  }

  private String transcode(Fields fields, int field) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(fields.bytes(field))).toString();
    } catch (CharacterCodingException e) {
      throw fault(field, "which is not " + charset + "; " + CsvInput.ENCODING_HINT);
    }
  }

  private boolean store(long address, int length, VectorBuffer out, int row) {
    return switch (type.kind()) {
      case BOOLEAN -> storeTruth(address, length, out, row);
      case DATE, TIME, TIMESTAMP, TIMESTAMP_TZ -> time.scan(address, length) && storeTime(out, row);
      case REAL, DOUBLE -> number.scan(address, length) && storeFloating(out, row);
      case DECIMAL -> number.scan(address, length) && storeDecimal(out, row);
      default -> number.scan(address, length) && storeInteger(out, row);
    };
  }

  private static boolean storeTruth(long address, int length, VectorBuffer out, int row) {
    int truth = length == 1 ? Memory.getByte(address) - '0' : FieldParsers.truth(address, length);
    out.set(row, truth);
    return truth == 0 || truth == 1;
  }

  /** A date serves as a timestamp, and one without a zone is in UTC; nothing is cut off. */
  private boolean storeTime(VectorBuffer out, int row) {
    Type.Kind read = time.kind();
    out.set(row, type.kind() == Type.Kind.DATE ? time.epochDay() : time.micros());
    return switch (type.kind()) {
      case TIMESTAMP -> read == Type.Kind.TIMESTAMP || read == Type.Kind.DATE;
      case TIMESTAMP_TZ -> read != Type.Kind.TIME;
      default -> read == type.kind();
    };
  }

  private boolean storeFloating(VectorBuffer out, int row) {
    double value = type.kind() == Type.Kind.REAL ? (float) number.toDouble() : number.toDouble();
    out.setDouble(row, value);
    return Double.isFinite(value) || number.isSpecial();
  }

  private boolean storeDecimal(VectorBuffer out, int row) {
    int digits = number.wholeDigits() + type.scale();
    if (!number.isFloating()
        && number.scale() <= type.scale()
        && digits <= Math.min(type.precision(), Decimals.MAX_INLINE_PRECISION)) {
      out.set(row, number.unscaled() * POWERS_OF_TEN[type.scale() - number.scale()]);
      return true;
    }
    if (number.isSpecial()) {
      return false;
    }
    BigDecimal value = number.toBigDecimal().setScale(type.scale(), RoundingMode.HALF_UP);
    boolean fits = value.precision() <= type.precision();
    out.set(row, fits ? Decimals.word(value.unscaledValue(), out.heap()) : 0);
    return fits;
  }

  private boolean storeInteger(VectorBuffer out, int row) {
    long value = number.unscaled();
    if (number.scale() > 0 || !number.fitsLong()) {
      if (number.isSpecial()) {
        return false;
      }
      BigDecimal exact = number.toBigDecimal();
      value = exact.longValue();
      if (exact.compareTo(BigDecimal.valueOf(value)) != 0) {
        return false;
      }
    }
    out.set(row, value);
    return switch (type.kind()) {
      case TINYINT -> value == (byte) value;
      case SMALLINT -> value == (short) value;
      case INTEGER -> value == (int) value;
      default -> true;
    };
  }

  private MalformedRow fault(int field, String reason) {
    Fields fields = scanner.fields();
    return new MalformedRow(
        scanner.offsetOf(fields.address(field)),
        "has %s in column %s, %s".formatted(fields.excerpt(field), column.field().name(), reason));
  }
}

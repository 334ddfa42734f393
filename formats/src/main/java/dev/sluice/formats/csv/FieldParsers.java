package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Memory;
import java.util.List;
import java.util.Objects;

/** What one thread needs to read fields in each spelling, as far as the options allow it. */
final class FieldParsers {
  private final NumberScanner point;
  private final NumberScanner comma;
  private final TimeScanner dayFirst;
  private final TimeScanner monthFirst;
  private final byte[][] nullTexts;
  private final boolean nullTextHasDigits;
  private final boolean quotesNulls;

  FieldParsers(CsvOptions options, boolean quotesNulls) {
    int thousands = Objects.requireNonNullElse(options.thousands(), NumberScanner.ANY_SEPARATOR);
    this.point = new NumberScanner('.', thousands);
    this.comma = new NumberScanner(',', thousands);
    List<DatePattern> patterns = options.datePatterns();
    this.dayFirst = new TimeScanner(true, patterns);
    this.monthFirst = new TimeScanner(false, patterns);
    this.nullTexts = options.nullBytes();
    this.nullTextHasDigits =
        options.nullTexts().stream().flatMapToInt(String::chars).anyMatch(Ascii::isDigit);
    this.quotesNulls = quotesNulls;
  }

  NumberScanner number(Spelling spelling) {
    return spelling == Spelling.DECIMAL_COMMA ? comma : point;
  }

  TimeScanner time(Spelling spelling) {
    return spelling == Spelling.MONTH_FIRST ? monthFirst : dayFirst;
  }

  /** Whether what stands for NULL could be taken for a number or a date, as 9999 could. */
  boolean nullTextHasDigits() {
    return nullTextHasDigits;
  }

  /** Whether a field of a text column is NULL. Quotes make it text. */
  boolean isNullText(Fields fields, int field) {
    for (byte[] nullText : nullTexts) {
      if (fields.matches(field, nullText)) {
        return quotesNulls || !fields.isQuoted(field);
      }
    }
    return false;
  }

  /** Trims a field of any other column, and tells whether it holds a value rather than NULL. */
  boolean trimToValue(Fields fields, int field) {
    long address = fields.address(field);
    int length = fields.length(field);
    if (length > 0
        && Math.min(Memory.getByte(address), Memory.getByte(address + length - 1)) <= ' ') {
      fields.trim(field);
    }
    return fields.length(field) > 0 && !isNullText(fields, field);
  }

  /** 1 for true, 0 for false, and -1 for anything else. */
  static int truth(long address, int length) {
    if (Ascii.equalsLower(address, address + length, "true")) {
      return 1;
    }
    return Ascii.equalsLower(address, address + length, "false") ? 0 : -1;
  }
}

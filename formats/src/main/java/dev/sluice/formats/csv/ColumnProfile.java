package dev.sluice.formats.csv;

import dev.sluice.runtime.vector.Type;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which spellings fit all fields of a column that were seen, and what the values would then need.
 * Each field can only rule spellings out, so profiles of separate ranges merge in any order, and a
 * text column costs nothing after its first field.
 */
final class ColumnProfile {
  private final Set<Spelling> fitting = EnumSet.allOf(Spelling.class);
  private final NumberShape withPoint = new NumberShape();
  private final NumberShape withComma = new NumberShape();
  private final Set<Type.Kind> timeKinds = EnumSet.noneOf(Type.Kind.class);
  private boolean orderMatters;
  private boolean hasValues;
  private boolean hasText;
  private @Nullable SeenNumbers seen;

  /** Whether the last value had groups of digits that leave open if the column holds amounts. */
  private boolean undecided;

  /** Whether some value was not text. */
  private boolean hasTyped;

  /** The start of the first field that left no spelling. */
  private byte @Nullable [] spoiler;

  ColumnProfile(CsvOptions options) {
    Integer mark = options.decimalMark();
    if (mark != null) {
      fitting.remove(mark == '.' ? Spelling.DECIMAL_COMMA : Spelling.DECIMAL_POINT);
    }
  }

  /** Takes in every {@code step}-th field from {@code first} up to {@code end}. */
  void add(Fields fields, int first, int end, int step, FieldParsers parsers) {
    for (int field = first; field < end && !fitting.isEmpty(); field += step) {
      addField(fields, field, parsers);
      field = lastWithoutNews(fields, field, end, step, parsers);
    }
  }

  /** Frees what only {@link #add} needs: a file has a profile for each column of each range. */
  void endInput() {
    seen = null;
  }

  void merge(ColumnProfile other) {
    spoiler = spoiler == null ? other.spoiler : spoiler;
    fitting.retainAll(other.fitting);
    withPoint.merge(other.withPoint);
    withComma.merge(other.withComma);
    timeKinds.addAll(other.timeKinds);
    orderMatters |= other.orderMatters;
    hasValues |= other.hasValues;
    hasText |= other.hasText;
    hasTyped |= other.hasTyped;
  }

  boolean fits(Spelling spelling) {
    return fitting.contains(spelling);
  }

  /** Whether it has values, and they are all of some type other than text. */
  boolean isTyped() {
    return hasValues && !fitting.isEmpty();
  }

  boolean sharesSpellingWith(ColumnProfile other) {
    return !Collections.disjoint(fitting, other.fitting);
  }

  /** Whether any field is more than spaces. */
  boolean hasValues() {
    return hasValues;
  }

  /** Whether every field would be NULL even in a text column. */
  boolean isAllNull() {
    return !hasText;
  }

  NumberShape shape(Spelling notation) {
    return notation == Spelling.DECIMAL_COMMA ? withComma : withPoint;
  }

  Set<Type.Kind> timeKinds() {
    return timeKinds;
  }

  /** Whether some date depends on whether the day or the month comes first. */
  boolean orderMatters() {
    return orderMatters;
  }

  /** The one notation that its fractions can be in, if there is one. */
  @Nullable Spelling provenNotation() {
    Spelling only = onlyOne(Spelling.DECIMAL_POINT, Spelling.DECIMAL_COMMA);
    return only != null && shape(only).hasFractions() ? only : null;
  }

  /** Which of two spellings fits; null if both do, or neither. */
  @Nullable Spelling onlyOne(Spelling a, Spelling b) {
    return fits(a) == fits(b) ? null : fits(a) ? a : b;
  }

  boolean hasTyped() {
    return hasTyped;
  }

  @Nullable String spoiler(Charset charset) {
    return spoiler == null ? null : new String(spoiler, charset);
  }

  private void addField(Fields fields, int field, FieldParsers parsers) {
    if (!hasText) {
      hasText = !parsers.isNullText(fields, field);
    }
    if (!parsers.trimToValue(fields, field)) {
      return;
    }
    undecided = false;
    addValue(fields.address(field), fields.length(field), parsers);
    if (fitting.isEmpty()) {
      spoiler = fields.head(field);
    } else {
      hasTyped = true;
    }
    // The sniffer makes a profile for each field, so the first value is not worth remembering.
    boolean later = hasValues;
    hasValues = true;
    if (later && holdsOnlyPlainNumbers() && !undecided) {
      seen = seen == null ? new SeenNumbers() : seen;
      seen.add(fields.address(field), fields.length(field));
    }
  }

  /**
   * Passes the fields after this one that can change nothing, as nearly all do, in a tight loop.
   */
  private int lastWithoutNews(Fields fields, int field, int end, int step, FieldParsers parsers) {
    if (seen != null) {
      return lastSeen(seen, fields, field, end, step);
    }
    if (timeKinds.size() == 1 && (fits(Spelling.DAY_FIRST) || fits(Spelling.MONTH_FIRST))) {
      Type.Kind kind = timeKinds.iterator().next();
      return lastIso(parsers.time(Spelling.DAY_FIRST), kind, fields, field, end, step);
    }
    return field;
  }

  private static int lastSeen(SeenNumbers seen, Fields fields, int field, int end, int step) {
    int next = field + step;
    while (next < end && seen.contains(fields.address(next), fields.length(next))) {
      next += step;
    }
    return next - step;
  }

  private static int lastIso(
      TimeScanner time, Type.Kind kind, Fields fields, int field, int end, int step) {
    int next = field + step;
    while (next < end
        && time.scanIso(fields.address(next), fields.length(next))
        && time.kind() == kind) {
      next += step;
    }
    return next - step;
  }

  private boolean holdsOnlyPlainNumbers() {
    return (fits(Spelling.DECIMAL_POINT) || fits(Spelling.DECIMAL_COMMA))
        && !fits(Spelling.DAY_FIRST)
        && !fits(Spelling.MONTH_FIRST)
        && !withPoint.hasExponents()
        && !withComma.hasExponents();
  }

  private void addValue(long address, int length, FieldParsers parsers) {
    if (fits(Spelling.BOOLEAN) && FieldParsers.truth(address, length) < 0) {
      fitting.remove(Spelling.BOOLEAN);
    }
    NumberScanner point = parsers.number(Spelling.DECIMAL_POINT);
    if (addNumber(Spelling.DECIMAL_POINT, point, address, length) && point.isNeutral()) {
      withComma.add(point);
    } else {
      addNumber(Spelling.DECIMAL_COMMA, parsers.number(Spelling.DECIMAL_COMMA), address, length);
    }
    TimeScanner dayFirst = parsers.time(Spelling.DAY_FIRST);
    if (!addTime(Spelling.DAY_FIRST, dayFirst, address, length) || !dayFirst.isNeutral()) {
      addTime(Spelling.MONTH_FIRST, parsers.time(Spelling.MONTH_FIRST), address, length);
    }
  }

  private boolean addNumber(Spelling notation, NumberScanner scanner, long address, int length) {
    if (!fits(notation)) {
      return false;
    }
    if (!scanner.scan(address, length)) {
      fitting.remove(notation);
      return false;
    }
    shape(notation).add(scanner);
    undecided |= !scanner.isNeutral() && shape(notation).grouping() != DigitGrouping.AMOUNT;
    return true;
  }

  private boolean addTime(Spelling order, TimeScanner scanner, long address, int length) {
    if (!fits(order)) {
      return false;
    }
    if (!scanner.scan(address, length)) {
      fitting.remove(order);
      return false;
    }
    if (!scanner.isInfinite()) {
      // Infinity suits any kind, and by itself shows none.
      timeKinds.add(scanner.kind());
    }
    orderMatters |= !scanner.isNeutral();
    return true;
  }
}

package dev.sluice.formats.csv;

import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives a file's columns their types, from the profiles of all their rows. What those leave open is
 * settled by the table's other files, or stays text.
 */
final class TypeChooser {
  static final String UNCLEAR_ORDER =
      "the day or the month may come first; say which with read_csv(..., dateformat => '%d/%m/%Y')"
          + " or '%m/%d/%Y'";
  private static final String UNCLEAR_MARK =
      "the point or comma may mark decimals or thousands; say which with read_csv(..., decimal =>"
          + " '.') or ','";
  private static final String ASSUMED_POINT =
      "the point is taken to mark decimals; for thousands, use read_csv(..., decimal => ',')";
  private static final String UNCLEAR_GROUPS =
      "the groups of digits may be a list or an address; if they are thousands, say so with"
          + " read_csv(..., thousands => ',') or '.'";

  private static final String UNIT =
      "(?:[A-Z]{0,3}\\p{Sc}|[%‰]|[A-Z]{3}\\h|\\h[A-Z]{3}|kr\\.?|zł|Kč)";
  private static final String DIGITS = "[-+(]?\\h?\\.?\\d[\\d.,'\\h]*\\)?";
  private static final Pattern AMOUNT =
      Pattern.compile("[-+(]?" + UNIT + "\\h*" + DIGITS + "|" + DIGITS + UNIT + "\\)?");
  private static final Pattern SHORT_YEAR =
      Pattern.compile("\\d\\d?([/-])(\\d\\d?|[A-Za-z]{3})\\1\\d\\d( .*)?|\\d\\d\\.\\d\\d\\.\\d\\d");

  private record Choice(Type type, @Nullable Spelling spelling, String note) {
    static Choice text(String reason) {
      return new Choice(Type.VARCHAR, null, reason.isEmpty() ? "" : "text, because " + reason);
    }
  }

  private final CsvAnalysis file;
  private final CsvLayout layout;
  private final List<ColumnProfile> profiles;
  private final List<String> keys;
  private final Conventions conventions;

  /** The notations that some column's fractions can only be in. */
  private final Set<Spelling> proven = EnumSet.noneOf(Spelling.class);

  /** The keys are those by which the conventions know the file's columns. */
  TypeChooser(
      CsvAnalysis file, List<ColumnProfile> profiles, List<String> keys, Conventions conventions) {
    this.file = file;
    this.layout = file.layout();
    this.profiles = profiles;
    this.keys = keys;
    this.conventions = conventions;
    profiles.stream()
        .map(ColumnProfile::provenNotation)
        .filter(Objects::nonNull)
        .forEach(proven::add);
    if (proven.isEmpty()) {
      proven.addAll(conventions.notations(layout.dialect().delimiter()));
    }
  }

  CsvColumn choose(int column, String name, @Nullable Type stated) {
    ColumnProfile profile = profiles.get(column);
    ColumnProfile whole = conventions.column(keys.get(column));
    Choice choice = stated == null ? infer(profile, whole) : obey(name, profile, whole, stated);
    boolean allNull = stated == null && profile.isAllNull();
    boolean unclearDates =
        choice.type().isText() && profile.isTyped() && order(profile, whole) == null;
    Field field = new Field(name, choice.type());
    return new CsvColumn(field, choice.spelling(), choice.note(), allNull, unclearDates);
  }

  /** Here and below, {@code whole} is the column's profile over all files. */
  private Choice infer(ColumnProfile profile, ColumnProfile whole) {
    if (!profile.isTyped()) {
      return Choice.text(whyText(profile, whole));
    }
    if (profile.fits(Spelling.BOOLEAN)) {
      return new Choice(Type.BOOLEAN, Spelling.BOOLEAN, "");
    }
    boolean times = profile.fits(Spelling.DAY_FIRST) || profile.fits(Spelling.MONTH_FIRST);
    return times && !timeKinds(profile, whole).isEmpty()
        ? inferTime(profile, whole)
        : inferNumber(profile, whole);
  }

  /** Empty for a column that nobody would expect to be anything but text. */
  private String whyText(ColumnProfile profile, ColumnProfile whole) {
    String spoiler = profile.spoiler(file.charset());
    if (spoiler == null) {
      return profile.hasTyped() ? "its values are not all written the same way" : "";
    }
    String culprit = "of " + Fields.excerpt(spoiler);
    if (AMOUNT.matcher(spoiler).matches()) {
      return culprit + ", which has a currency or unit; remove it with replace(), then CAST";
    }
    if (SHORT_YEAR.matcher(spoiler).matches()) {
      return culprit + "; if it is a date, use read_csv(..., dateformat => '%d/%m/%y') or the like";
    }
    return whole.hasTyped() || Sample.isMarker(spoiler) ? culprit : "";
  }

  /** A file whose only value is infinity has the kinds of the others. */
  private static Set<Type.Kind> timeKinds(ColumnProfile profile, ColumnProfile whole) {
    return (profile.timeKinds().isEmpty() ? whole : profile).timeKinds();
  }

  private static Choice inferTime(ColumnProfile profile, ColumnProfile whole) {
    Spelling order = order(profile, whole);
    if (order == null) {
      return Choice.text(UNCLEAR_ORDER);
    }
    Set<Type.Kind> kinds = EnumSet.copyOf(timeKinds(profile, whole));
    if (kinds.contains(Type.Kind.TIMESTAMP)) {
      kinds.remove(Type.Kind.DATE);
    }
    if (kinds.size() > 1) {
      return Choice.text("only some values have a date, or only some a time zone");
    }
    return new Choice(new Type(kinds.iterator().next(), 0, 0), order, orderNote(profile, order));
  }

  private Choice inferNumber(ColumnProfile profile, ColumnProfile whole) {
    Spelling notation = notation(profile, whole);
    if (notation == null) {
      return Choice.text(UNCLEAR_MARK);
    }
    NumberShape shape = profile.shape(notation);
    DigitGrouping grouping = (whole.fits(notation) ? whole.shape(notation) : shape).grouping();
    if (grouping.isDoubtful() && layout.options().thousands() == null) {
      return Choice.text(UNCLEAR_GROUPS);
    }
    if (shape.type().isText()) {
      return Choice.text(shape.hasCodes() ? "a leading 0 or + would be lost" : "");
    }
    boolean assumed =
        layout.options().thousands() == null
            && proven.isEmpty()
            && layout.dialect().delimiter() != ','
            && whole.fits(Spelling.DECIMAL_COMMA)
            && notation == Spelling.DECIMAL_POINT
            && shape.hasFractions();
    return new Choice(
        shape.type(), notation, assumed ? ASSUMED_POINT : notationNote(profile, notation));
  }

  /** A field that does not fit the stated type is reported, with its line, when it is read. */
  private Choice obey(String name, ColumnProfile profile, ColumnProfile whole, Type type) {
    if (type.isText()) {
      return Choice.text("");
    }
    if (type.equals(Type.BOOLEAN)) {
      return new Choice(type, Spelling.BOOLEAN, "");
    }
    boolean number = type.isInteger() || type.isFloating() || type.kind() == Type.Kind.DECIMAL;
    Spelling spelling = number ? notation(profile, whole) : order(profile, whole);
    if (spelling == null) {
      String reason = number ? UNCLEAR_MARK : UNCLEAR_ORDER;
      throw file.refusal("in column " + name + ", " + reason);
    }
    String note = number ? notationNote(profile, spelling) : orderNote(profile, spelling);
    return new Choice(type, spelling, note);
  }

  private static @Nullable Spelling order(ColumnProfile profile, ColumnProfile whole) {
    if (!profile.fits(Spelling.MONTH_FIRST) || !profile.orderMatters()) {
      return Spelling.DAY_FIRST;
    }
    return profile.fits(Spelling.DAY_FIRST)
        ? whole.onlyOne(Spelling.DAY_FIRST, Spelling.MONTH_FIRST)
        : Spelling.MONTH_FIRST;
  }

  /**
   * Values such as 1.234 or 1,234 fit both notations. The same column in other files decides, or
   * else the other columns, or else the delimiter: commas go with decimal points, and semicolons
   * say nothing.
   */
  private @Nullable Spelling notation(ColumnProfile profile, ColumnProfile whole) {
    NumberShape point = profile.shape(Spelling.DECIMAL_POINT);
    NumberShape comma = profile.shape(Spelling.DECIMAL_COMMA);
    int delimiter = layout.dialect().delimiter();
    boolean stated = layout.options().decimalMark() != null;
    if (!profile.fits(Spelling.DECIMAL_COMMA)) {
      boolean commas = Objects.equals(layout.options().decimalMark(), (int) ',');
      return commas ? Spelling.DECIMAL_COMMA : Spelling.DECIMAL_POINT;
    }
    if (!profile.fits(Spelling.DECIMAL_POINT)) {
      // With no other sign of that notation, 192.168.100.200 is not a number.
      boolean clear =
          stated
              || delimiter == ';'
              || proven.contains(Spelling.DECIMAL_COMMA)
              || whole.provenNotation() != null;
      return clear ? Spelling.DECIMAL_COMMA : null;
    }
    if (!point.hasFractions() && !comma.hasFractions()) {
      return Spelling.DECIMAL_POINT;
    }
    Spelling shown = whole.onlyOne(Spelling.DECIMAL_POINT, Spelling.DECIMAL_COMMA);
    if (shown != null && !conventions.areMixed()) {
      return shown;
    }
    if (!proven.isEmpty()) {
      return proven.size() == 1 ? proven.iterator().next() : null;
    }
    // A file of one column has no delimiter by which to tell its writer.
    boolean commas = delimiter == ',' && (layout.width() > 1 || !conventions.areMixed());
    boolean usual = commas || (delimiter != ';' && point.hasFractions() && !conventions.areMixed());
    return usual ? Spelling.DECIMAL_POINT : null;
  }

  private static String orderNote(ColumnProfile profile, Spelling order) {
    if (!profile.orderMatters()) {
      return "";
    }
    return order == Spelling.DAY_FIRST ? "day before month" : "month before day";
  }

  private static String notationNote(ColumnProfile profile, Spelling notation) {
    NumberShape shape = profile.shape(notation);
    if (shape.hasFractions()) {
      return notation == Spelling.DECIMAL_COMMA ? "decimal comma" : "";
    }
    return shape.isMarked() ? "thousands separators" : "";
  }
}

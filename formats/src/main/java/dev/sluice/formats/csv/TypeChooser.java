package dev.sluice.formats.csv;

import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives columns their types, from the profiles of all their rows. What is unclear stays text. */
final class TypeChooser {
  static final String UNCLEAR_ORDER =
      "the day or the month may come first; say which with read_csv(..., dateformat => '%d/%m/%Y')"
          + " or '%m/%d/%Y'";
  private static final String UNCLEAR_MARK =
      "the point or comma may mark decimals or thousands; say which with read_csv(..., decimal =>"
          + " '.') or ','";

  private record Choice(Type type, @Nullable Spelling spelling, String note) {
    static Choice text(String reason) {
      return new Choice(Type.VARCHAR, null, reason.isEmpty() ? "" : "text, because " + reason);
    }
  }

  private final CsvLayout layout;

  /** The notations that some column's fractions can only be in. */
  private final Set<Spelling> proven = EnumSet.noneOf(Spelling.class);

  TypeChooser(CsvLayout layout, List<ColumnProfile> profiles) {
    this.layout = layout;
    for (ColumnProfile profile : profiles) {
      boolean point = profile.fits(Spelling.DECIMAL_POINT);
      Spelling only = point ? Spelling.DECIMAL_POINT : Spelling.DECIMAL_COMMA;
      if (point != profile.fits(Spelling.DECIMAL_COMMA) && profile.shape(only).hasFractions()) {
        proven.add(only);
      }
    }
  }

  CsvColumn choose(String name, ColumnProfile profile, @Nullable Type stated) {
    Choice choice = stated == null ? infer(profile) : obey(name, profile, stated);
    boolean allNull = stated == null && profile.isAllNull();
    boolean unclearDates = choice.type().isText() && profile.isTyped() && order(profile) == null;
    Field field = new Field(name, choice.type());
    return new CsvColumn(field, choice.spelling(), choice.note(), allNull, unclearDates);
  }

  private Choice infer(ColumnProfile profile) {
    if (!profile.isTyped()) {
      return Choice.text(profile.spoiler() == null ? "" : "of " + profile.spoiler());
    }
    if (profile.fits(Spelling.BOOLEAN)) {
      return new Choice(Type.BOOLEAN, Spelling.BOOLEAN, "");
    }
    boolean times = profile.fits(Spelling.DAY_FIRST) || profile.fits(Spelling.MONTH_FIRST);
    return times ? inferTime(profile) : inferNumber(profile);
  }

  private static Choice inferTime(ColumnProfile profile) {
    Spelling order = order(profile);
    if (order == null) {
      return Choice.text(UNCLEAR_ORDER);
    }
    Set<Type.Kind> kinds = EnumSet.copyOf(profile.timeKinds());
    if (kinds.contains(Type.Kind.TIMESTAMP)) {
      kinds.remove(Type.Kind.DATE);
    }
    if (kinds.size() > 1) {
      return Choice.text("only some values have a date, or only some a time zone");
    }
    return new Choice(new Type(kinds.iterator().next(), 0, 0), order, orderNote(profile, order));
  }

  private Choice inferNumber(ColumnProfile profile) {
    Spelling notation = notation(profile);
    if (notation == null) {
      return Choice.text(UNCLEAR_MARK);
    }
    NumberShape shape = profile.shape(notation);
    if (shape.type().isText()) {
      return Choice.text(shape.hasCodes() ? "a leading 0 or + would be lost" : "");
    }
    return new Choice(shape.type(), notation, notationNote(profile, notation));
  }

  /** A field that does not fit the stated type is reported, with its line, when it is read. */
  private Choice obey(String name, ColumnProfile profile, Type type) {
    if (type.isText()) {
      return Choice.text("");
    }
    if (type.equals(Type.BOOLEAN)) {
      return new Choice(type, Spelling.BOOLEAN, "");
    }
    boolean number = type.isInteger() || type.isFloating() || type.kind() == Type.Kind.DECIMAL;
    Spelling spelling = number ? notation(profile) : order(profile);
    if (spelling == null) {
      String reason = number ? UNCLEAR_MARK : UNCLEAR_ORDER;
      throw layout.input().file().damaged("in column " + name + ", " + reason, null);
    }
    String note = number ? notationNote(profile, spelling) : orderNote(profile, spelling);
    return new Choice(type, spelling, note);
  }

  private static @Nullable Spelling order(ColumnProfile profile) {
    if (!profile.fits(Spelling.MONTH_FIRST) || !profile.orderMatters()) {
      return Spelling.DAY_FIRST;
    }
    return profile.fits(Spelling.DAY_FIRST) ? null : Spelling.MONTH_FIRST;
  }

  /**
   * Values such as 1.234 or 1,234 fit both notations. The file's other columns decide, or failing
   * that its delimiter: commas go with decimal points, and semicolons say nothing.
   */
  private @Nullable Spelling notation(ColumnProfile profile) {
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
      boolean clear = stated || delimiter == ';' || proven.contains(Spelling.DECIMAL_COMMA);
      return clear ? Spelling.DECIMAL_COMMA : null;
    }
    if (!point.hasFractions() && !comma.hasFractions()) {
      return Spelling.DECIMAL_POINT;
    }
    if (!proven.isEmpty()) {
      return proven.size() == 1 ? proven.iterator().next() : null;
    }
    boolean usual = delimiter == ',' || (delimiter != ';' && point.hasFractions());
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

package dev.sluice.formats.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What speaks for and against a file's first row being its header. */
final class FirstRow {
  enum Verdict {
    HEADER,
    DATA,
    /** Text above text. */
    UNCLEAR
  }

  private static final int ROWS_COMPARED = 40;

  /** 2024, 202403 or 20240301. */
  private static final Pattern PERIOD =
      Pattern.compile("(1[89]|20)\\d\\d((0[1-9]|1[0-2])([0-3]\\d)?)?");

  private static final Pattern WHOLE = Pattern.compile("0|[1-9]\\d{0,8}");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** Amounts with a unit, e-mail addresses, URLs, and UUIDs or hashes. */
  private static final List<Pattern> FORMS =
      List.of(
          Pattern.compile("[-+(]?(\\p{Sc} ?-?\\d[\\d.,]*|\\d[\\d.,]* ?[\\p{Sc}%])\\)?"),
          Pattern.compile("[^@\\s]+@[^@\\s.]+\\.\\S+"),
          Pattern.compile("[a-z]+://\\S+"),
          Pattern.compile("\\p{XDigit}{8}(-?\\p{XDigit}{4}){6,30}"));

  /** Two digits, as in A17 or 10.0.0.1; names such as team1 have one. */
  private static final Pattern CODE = Pattern.compile("\\d\\D{0,3}\\d");

  private static final Pattern JOINT = Pattern.compile("_|(?<=[a-z])(?=[A-Z])");

  /** Words that often name a column and are seldom a value. They only settle doubtful cases. */
  private static final Set<String> USUAL_NAMES =
      Set.of(
          ("id key code name names first last title label description comment note notes text"
                  + " type kind category class group status value date day month year city town"
                  + " country state region area address email phone url item product customer"
                  + " company department user username sku")
              .split(" "));

  /**
   * A cell of the row, and how the cells just below it compare.
   *
   * @param typed how many of those are not text
   * @param alike how many are of this cell's kind
   * @param text how many are text other than a marker for a missing value
   * @param periods how many look like years
   * @param mayBeIndex whether some are whole numbers or dates
   * @param sharesForm whether it is text of a form that names seldom have, like all of those
   */
  private record Column(
      Sample.Cell cell,
      int typed,
      int alike,
      int text,
      int periods,
      boolean hasMarkers,
      boolean mayBeIndex,
      boolean hasQuotes,
      boolean resemblesValues,
      boolean sharesForm,
      boolean resemblesName) {
    boolean isPeriod() {
      return PERIOD.matcher(cell.text()).matches();
    }
  }

  private final List<ColumnProfile> profiles;
  private final List<Column> columns = new ArrayList<>();

  /**
   * Compares the first of a sample's rows with the next ones.
   *
   * @param profiles of the first row alone
   */
  FirstRow(List<Sample.Row> sample, List<ColumnProfile> profiles) {
    this.profiles = profiles;
    for (int c = 0; c < profiles.size() && !sample.isEmpty(); c++) {
      List<Sample.Cell> below = new ArrayList<>();
      for (Sample.Row row : sample.subList(1, Math.min(sample.size(), ROWS_COMPARED))) {
        if (c < row.width() && row.cells().get(c).kind() != Sample.Kind.NULL) {
          below.add(row.cells().get(c));
        }
      }
      columns.add(compare(sample.get(0).cells().get(c), below));
    }
  }

  /**
   * The row is a header if it has text where the other rows do not. Otherwise it is data if it has
   * a number, a date or a missing value where they have numbers or dates, or text that makes no
   * name.
   *
   * @param rest the profiles of the other rows
   */
  Verdict against(List<ColumnProfile> rest) {
    boolean alike = false;
    boolean gap = false;
    for (int c = 0; c < columns.size(); c++) {
      Column column = columns.get(c);
      ColumnProfile cell = profiles.get(c);
      ColumnProfile below = rest.get(c);
      boolean typedBelow =
          below.isTyped() || (column.hasMarkers && column.typed > 0 && column.text == 0);
      boolean fits = below.isTyped() ? cell.sharesSpellingWith(below) : column.alike > 0;
      if (!cell.hasValues() || column.cell.kind() == Sample.Kind.MARKER) {
        gap |= typedBelow;
      } else if (typedBelow && !(cell.isTyped() && fits)) {
        return Verdict.HEADER;
      } else if (cell.isTyped()) {
        boolean mostly =
            (column.alike > column.text || (column.hasMarkers && column.text == 0))
                && (!column.isPeriod() || column.periods > 0);
        alike |= cell.sharesSpellingWith(below) || mostly;
      }
    }
    if (alike) {
      return hasNumbersForNames() ? Verdict.HEADER : Verdict.DATA;
    }
    if (gap) {
      return resemblesNames() || startsWithIndex() ? Verdict.HEADER : Verdict.DATA;
    }
    return hasTextValues() ? Verdict.DATA : Verdict.UNCLEAR;
  }

  /** Whether some cell would be more at home among the rows than in a header. */
  boolean holdsValue() {
    return resemblesValues()
        || columns.stream()
            .anyMatch(c -> c.cell.kind() == Sample.Kind.MARKER || (c.alike > 0 && !c.isPeriod()));
  }

  /** Whether some of its text comes again below, perhaps with other digits: A17 above A18. */
  boolean resemblesValues() {
    return count(columns, Column::resemblesValues) > count(columns, Column::resemblesName);
  }

  boolean resemblesNames() {
    return count(columns, Column::resemblesName) > count(columns, Column::resemblesValues);
  }

  /** Text above text: an address or a code like those below, or a missing value. */
  private boolean hasTextValues() {
    return count(columns, Column::resemblesName) == 0
        && IntStream.range(0, columns.size())
            .anyMatch(c -> columns.get(c).sharesForm || isMissingText(c));
  }

  /** A header too may leave a column without a name, so an empty cell alone shows nothing. */
  private boolean isMissingText(int c) {
    Column column = columns.get(c);
    return column.text > 0
        && (column.cell.kind() == Sample.Kind.MARKER
            || (column.cell.isEmpty() && c > 0 && resemblesValues()));
  }

  /** Data frames write their index first, without a name. */
  private boolean startsWithIndex() {
    Column first = columns.get(0);
    return first.cell.isEmpty() && first.mayBeIndex && !resemblesValues();
  }

  private boolean hasNumbersForNames() {
    List<Column> typed = columns.stream().filter(column -> column.cell.isTyped()).toList();
    if (resemblesValues() || !typed.stream().allMatch(c -> isWhole(c.cell))) {
      return false;
    }
    int[] numbers = typed.stream().mapToInt(c -> Integer.parseInt(c.cell.text())).toArray();
    if (columns.stream().allMatch(c -> c.cell.quoted() || c.cell.isEmpty())
        && typed.stream().allMatch(c -> c.typed > 0 && !c.hasQuotes)) {
      return true;
    }
    if (typed.stream().allMatch(Column::isPeriod)) {
      return arePeriods(typed, numbers);
    }
    boolean counting = rises(numbers, 1);
    if (counting && numbers[0] == 0 && arePositions(typed)) {
      return true;
    }
    return resemblesNames()
        && (numbers.length > 2
            ? rises(numbers, Integer.MAX_VALUE)
            : numbers.length == 2 && counting && numbers[0] == 1);
  }

  /** As in {@code region,2010,2020}, unless the values below are years too. */
  private boolean arePeriods(List<Column> typed, int[] numbers) {
    int periods = typed.stream().mapToInt(Column::periods).sum();
    int values = typed.stream().mapToInt(Column::typed).sum();
    if (Arrays.stream(numbers).distinct().count() == 1) {
      return resemblesNames() && 2 * periods < values;
    }
    if (values == 0) {
      return rises(numbers, 1) || resemblesNames();
    }
    return 2 * periods <= values || (rises(numbers, 1) && (periods < values || resemblesNames()));
  }

  /** A data frame whose columns have no names writes {@code 0,1,2}. */
  private boolean arePositions(List<Column> typed) {
    if (typed.size() < columns.size()) {
      return typed.size() == columns.size() - 1 && startsWithIndex();
    }
    return typed.stream().anyMatch(c -> c.typed == 0 && c.text > 0)
        || (typed.size() > 2 && typed.stream().allMatch(c -> c.typed > 0 && !c.mayBeIndex));
  }

  private static boolean rises(int[] numbers, int largestStep) {
    return IntStream.range(1, numbers.length)
        .map(i -> numbers[i] - numbers[i - 1])
        .allMatch(step -> step > 0 && step <= largestStep);
  }

  private static Column compare(Sample.Cell cell, List<Sample.Cell> below) {
    boolean text = cell.kind() == Sample.Kind.TEXT;
    return new Column(
        cell,
        count(below, Sample.Cell::isTyped),
        count(below, other -> cell.isTyped() && other.kind() == cell.kind()),
        count(below, other -> other.kind() == Sample.Kind.TEXT),
        cell.isTyped() ? count(below, other -> PERIOD.matcher(other.text()).matches()) : 0,
        below.stream().anyMatch(other -> other.kind() == Sample.Kind.MARKER),
        !text
            && below.stream().anyMatch(other -> isWhole(other) || other.kind() == Sample.Kind.TIME),
        below.stream().anyMatch(Sample.Cell::quoted),
        text && recurs(cell.text(), below),
        text && sharesForm(cell.text(), below),
        text && isName(cell.text()) && !areNames(below));
  }

  private static boolean recurs(String text, List<Sample.Cell> below) {
    String form = withoutDigits(text);
    return below.stream().anyMatch(other -> withoutDigits(other.text()).equals(form));
  }

  private static boolean sharesForm(String text, List<Sample.Cell> below) {
    List<String> others =
        below.stream()
            .filter(cell -> cell.kind() != Sample.Kind.MARKER)
            .map(cell -> cell.text().strip())
            .toList();
    if (others.isEmpty()) {
      return false;
    }
    String form = withoutDigits(text.strip());
    return FORMS.stream()
            .map(Pattern::asMatchPredicate)
            .anyMatch(fits -> fits.test(text.strip()) && others.stream().allMatch(fits))
        || (CODE.matcher(text).find()
            && others.stream().allMatch(other -> withoutDigits(other).equals(form)));
  }

  private static String withoutDigits(String text) {
    return DIGITS.matcher(text).replaceAll("0");
  }

  /** As in a list of keys and values. */
  private static boolean areNames(List<Sample.Cell> cells) {
    return cells.stream().limit(5).anyMatch(cell -> !cell.isTyped() && isName(cell.text()));
  }

  /** Such as city, Product Name or shop_id, but not Mexico City. */
  private static boolean isName(String text) {
    Predicate<String> usual = word -> USUAL_NAMES.contains(word.toLowerCase(Locale.ROOT));
    return text.length() <= 40
        && Arrays.stream(text.strip().split(" "))
            .allMatch(word -> Arrays.stream(JOINT.split(word)).anyMatch(usual));
  }

  private static boolean isWhole(Sample.Cell cell) {
    return WHOLE.matcher(cell.text()).matches();
  }

  private static <T> int count(List<T> items, Predicate<T> test) {
    int count = 0;
    for (T item : items) {
      count += test.test(item) ? 1 : 0;
    }
    return count;
  }
}

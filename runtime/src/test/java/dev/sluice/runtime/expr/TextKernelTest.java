package dev.sluice.runtime.expr;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.vector.Type;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Holds the kernels that work on UTF-8 bytes and on day numbers to the JDK. */
class TextKernelTest {
  private static final List<String> LETTERS =
      List.of("a", "a", "a", "b", "b", "Z", "`", "é", "😀", "%");

  private final Random random = new Random(3);
  private final Rows texts = new Rows(Type.VARCHAR);

  @BeforeEach
  void makeTexts() {
    for (int i = 0; i < 150; i++) {
      texts.add(
          word(i % 2 == 0 ? LETTERS : LETTERS.subList(0, 7), random.nextInt(i % 3 == 0 ? 5 : 30)));
    }
  }

  @Test
  void likeAgreesWithARegularExpression() {
    List<String> symbols =
        List.of("a", "a", "b", "é", "😀", "%", "%", "%", "_", "_", "\\%", "aaaaaaaab");
    for (int trial = 0; trial < 300; trial++) {
      String pattern = word(symbols, random.nextInt(6));
      Pattern regex =
          Pattern.compile(
              pattern.replace("\\%", "#").replace("%", ".*").replace('_', '.').replace('#', '%'));
      check(text -> regex.matcher(text).matches(), "like", Rows.constant(pattern, Type.VARCHAR));
    }
  }

  @Test
  void editsAgreeWithStrings() {
    check(text -> new StringBuilder(text).reverse().toString(), "reverse");
    check(text -> text.isEmpty() ? 0 : text.codePointAt(0), "ascii");
    check(
        text -> text.replace("é", "").replace("😀", "é").replace("a", "😀"),
        "translate",
        text("a😀éa"),
        text("😀é"));
    check(text -> text.replaceAll("^[a😀]+|[a😀]+$", ""), "btrim", text("😀a"));
    for (int n = -3; n < 12; n++) {
      int count = n;
      String other = word(LETTERS, 1 + random.nextInt(2));
      String longer = word(LETTERS, 4 * Math.abs(n));
      check(text -> text.repeat(Math.max(0, count)), "repeat", number(n));
      check(text -> text.replace(other, longer), "replace", text(other), text(longer));

      check(
          text -> String.join(text, other, longer, "", other),
          "concat_ws",
          text(other),
          text(longer),
          text(""),
          Rows.constant(null, Type.VARCHAR),
          text(other));
      check(text -> cut(text + other.repeat(40), 0, 3 * count), "rpad", number(3 * n), text(other));
      check(
          text ->
              cut(other.repeat(40), 0, 3 * count - text.codePointCount(0, text.length()))
                  + cut(text, 0, 3 * count),
          "lpad",
          number(3 * n),
          text(other));
      check(
          text -> cut(text, 0, 2) + other + cut(text, 2 + count, 99),
          "overlay",
          text(other),
          number(3),
          number(n));
      if (n != 0) {
        check(
            text -> {
              String[] parts = text.split(Pattern.quote(other), -1);
              int index = count > 0 ? count - 1 : parts.length + count;
              return index >= 0 && index < parts.length ? parts[index] : "";
            },
            "split_part",
            text(other),
            number(n));
      }
      check(
          text -> text.replace("a", longer + "a"),
          "regexp_replace",
          text("a"),
          text(longer + "\\0"),
          text("g"));
    }
  }

  @Test
  void positionsCountCodePoints() {
    check(text -> text.codePointCount(0, text.length()), "length");
    for (int start = -2; start < 14; start++) {
      int from = start;
      check(text -> cut(text, from - 1, from + 8), "substring", number(start), number(9));
      check(text -> cut(text, from - 1, 99), "substring", number(start));
      String needle = word(LETTERS, random.nextInt(4));
      check(
          text -> text.contains(needle) ? text.codePointCount(0, text.indexOf(needle)) + 1 : 0,
          "strpos",
          Rows.constant(needle, Type.VARCHAR));
    }
  }

  @Test
  void changesCaseAndJoins() {
    check(text -> text.toUpperCase(Locale.ROOT), "upper");
    check(text -> text.toLowerCase(Locale.ROOT), "lower");
    check(text -> text + text, "||", texts.column(0));
  }

  @Test
  void fieldsOfDatesAgreeWithLocalDate() {
    Rows dates =
        new Rows(Type.DATE)
            .add(LocalDate.ofEpochDay(Integer.MAX_VALUE - 1))
            .add(LocalDate.ofEpochDay(Integer.MIN_VALUE + 2));
    for (int year : new int[] {-400, 0, 1899, 1969, 1999, 2023}) {
      LocalDate.of(year, 12, 30).datesUntil(LocalDate.of(year + 1, 3, 3)).forEach(dates::add);
    }
    random.ints(500, -1_000_000, 3_000_000).forEach(day -> dates.add(LocalDate.ofEpochDay(day)));
    Map<String, Function<LocalDate, Integer>> fields =
        Map.of(
            "year",
            date -> date.getYear() > 0 ? date.getYear() : date.getYear() - 1,
            "month",
            LocalDate::getMonthValue,
            "day",
            LocalDate::getDayOfMonth,
            "isodow",
            date -> date.getDayOfWeek().getValue());
    Rows recent = new Rows(Type.DATE);
    dates.all().stream().skip(2).forEach(recent::add);
    assertThat(
            recent.evaluate(
                Functions.call(
                    "date_trunc", Rows.constant("month", Type.VARCHAR), recent.column(0))))
        .isEqualTo(
            recent.all().stream()
                .map(row -> ((LocalDate) row[0]).withDayOfMonth(1).atStartOfDay())
                .toList());
    fields.forEach(
        (name, field) ->
            assertThat(dates.evaluate(Functions.call(name, dates.column(0))))
                .isEqualTo(
                    dates.all().stream()
                        .map(row -> (long) field.apply((LocalDate) row[0]))
                        .toList()));
  }

  private void check(Function<String, Object> reference, String name, Expr... more) {
    Expr call =
        Functions.call(name, Stream.concat(Stream.of(texts.column(0)), Stream.of(more)).toList());
    assertThat(texts.evaluate(call))
        .as("%s", call)
        .isEqualTo(texts.all().stream().map(row -> reference.apply((String) row[0])).toList());
  }

  private static Expr text(String text) {
    return Rows.constant(text, Type.VARCHAR);
  }

  private static Expr number(int value) {
    return Rows.constant(value, Type.INTEGER);
  }

  private static String cut(String text, int from, int to) {
    return text.codePoints()
        .limit(Math.max(0, to))
        .skip(Math.max(from, 0))
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }

  private String word(List<String> parts, int count) {
    return random.ints(count, 0, parts.size()).mapToObj(parts::get).collect(Collectors.joining());
  }
}

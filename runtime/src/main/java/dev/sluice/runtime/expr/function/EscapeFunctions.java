package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Coercion.integer;
import static dev.sluice.runtime.expr.function.Coercion.text;
import static dev.sluice.runtime.expr.function.Param.BYTES;
import static dev.sluice.runtime.expr.function.Param.DECIMAL;
import static dev.sluice.runtime.expr.function.Param.DOUBLE;
import static dev.sluice.runtime.expr.function.Param.INSTANT;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.expr.function.Param.TIME;
import static dev.sluice.runtime.expr.function.Param.TIMESTAMP;
import static dev.sluice.runtime.vector.Type.BIGINT;
import static dev.sluice.runtime.vector.Type.INTEGER;
import static dev.sluice.runtime.vector.Type.VARCHAR;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.cast.DatePart;
import dev.sluice.runtime.expr.kernel.Micros;
import dev.sluice.runtime.vector.Type;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The functions of JDBC's {@code {fn ...}} escape that are no other function renamed. The braces in
 * their names keep them apart from the functions that SQL calls by the same words.
 */
final class EscapeFunctions {
  /** JDBC's SQL_TSI_FRAC_SECOND, which is finer than a timestamp. */
  private static final String NANOSECOND = "frac_second";

  private static final int NANOS_PER_MICRO = 1000;

  /** The Soundex digit of each letter; 0 parts equal digits, and a dash does not. */
  private static final String SOUNDS = "0123012-02245501262301-202";

  private static final int SOUNDEX_LENGTH = 4;

  private EscapeFunctions() {}

  static void define(Functions table) {
    table
        .define("{rand}", INT)
        .neverFails()
        .boxed(Type.DOUBLE, row -> new SplittableRandom(row.integer(0)).nextDouble());
    defineText(table);
    defineTime(table);
  }

  private static void defineText(Functions table) {
    table
        .define("{length}", TEXT)
        .as(a -> Functions.call("length", Functions.call("rtrim", a.get(0))));
    table.define("{length}", BYTES).as(a -> Functions.call("length", a));
    table.define("{locate}", TEXT, TEXT).as(a -> Functions.call("strpos", a.get(1), a.get(0)));
    table
        .define("{locate}", TEXT, TEXT, INT)
        .neverFails()
        .boxed(INTEGER, row -> locate(row.text(0), row.text(1), row.integer(2)));
    table
        .define("{position_octets}", TEXT, TEXT)
        .neverFails()
        .boxed(INTEGER, row -> octetPosition(row.text(0), row.text(1)));
    table
        .define("{substring_octets}", TEXT, INT, INT)
        .boxed(VARCHAR, row -> octets(row.text(0), row.integer(1), row.integer(2)));
    table.define("{soundex}", TEXT).neverFails().boxed(VARCHAR, row -> soundex(row.text(0)));
    table
        .define("{difference}", TEXT, TEXT)
        .neverFails()
        .boxed(INTEGER, row -> agreement(soundex(row.text(0)), soundex(row.text(1))));
  }

  private static void defineTime(Functions table) {
    for (Param count : List.of(INT, DECIMAL, DOUBLE)) {
      for (Param moment : List.of(TIMESTAMP, INSTANT)) {
        table.define("{timestampadd}", TEXT, count, moment).as(EscapeFunctions::add);
      }
      table
          .define("{timestampadd}", TEXT, count, TIME)
          .as(a -> add(List.of(a.get(0), a.get(1), today(a.get(2)))));
    }
    table.define("{timestampdiff}", TEXT, TIMESTAMP, TIMESTAMP).as(EscapeFunctions::difference);
    table
        .define("{timestampdiff}", TEXT, TIME, TIME)
        .as(a -> difference(List.of(a.get(0), today(a.get(1)), today(a.get(2)))));
    table
        .define("{months_between}", TIMESTAMP, TIMESTAMP)
        .eachPair(BIGINT, (from, to) -> from <= to ? months(from, to) : -months(to, from));
  }

  private static Expr today(Expr time) {
    return Functions.call("+", Functions.call("current_date"), time);
  }

  /** The count loses its fraction: tools compute it by dividing, and take that to be whole. */
  private static Expr add(List<Expr> arguments) {
    Expr given = arguments.get(1);
    Expr count =
        given.type().isInteger() ? given : Coercion.cast(Functions.call("trunc", given), BIGINT);
    return arguments.get(0).equals(text(NANOSECOND))
        ? Functions.call(
            "date_add", text("microsecond"), whole(count, NANOS_PER_MICRO), arguments.get(2))
        : Functions.call("date_add", arguments.get(0), count, arguments.get(2));
  }

  /** The whole units that have passed, where date_diff counts the boundaries that are crossed. */
  private static Expr difference(List<Expr> arguments) {
    Expr micros =
        Functions.call("date_diff", text("microsecond"), arguments.get(1), arguments.get(2));
    if (arguments.get(0).equals(text(NANOSECOND))) {
      return Exprs.call(Op.MULTIPLY, BIGINT, micros, integer(NANOS_PER_MICRO));
    }
    DatePart unit = TimeFields.part(arguments.get(0));
    return unit.months() > 0
        ? whole(Functions.call("{months_between}", arguments.subList(1, 3)), unit.months())
        : whole(micros, unit.micros());
  }

  private static Expr whole(Expr amount, long unit) {
    return Coercion.cast(Functions.call("div", amount, integer(unit)), BIGINT);
  }

  /** A month has passed when the later time reaches the earlier one's day and time of day. */
  private static long months(long earlier, long later) {
    long days = Math.floorDiv(later, Micros.DAY);
    LocalDate from = LocalDate.ofEpochDay(Math.floorDiv(earlier, Micros.DAY));
    boolean dayIsShort = Math.floorMod(later, Micros.DAY) < Math.floorMod(earlier, Micros.DAY);
    return from.until(LocalDate.ofEpochDay(dayIsShort ? days - 1 : days)).toTotalMonths();
  }

  private static int locate(String part, String text, long start) {
    if (start < 1 || start > text.codePointCount(0, text.length()) + 1L) {
      return 0;
    }
    int at = text.indexOf(part, text.offsetByCodePoints(0, (int) start - 1));
    return at < 0 ? 0 : text.codePointCount(0, at) + 1;
  }

  private static int octetPosition(String text, String part) {
    int at = text.indexOf(part);
    return at < 0 ? 0 : text.substring(0, at).getBytes(UTF_8).length + 1;
  }

  private static String octets(String text, long start, long count) {
    if (count < 0) {
      throw Functions.invalid("A substring cannot have a negative length");
    }
    byte[] bytes = text.getBytes(UTF_8);
    int from = boundary(bytes, start);
    int to = boundary(bytes, Math.addExact(start, count));
    return new String(bytes, from, to - from, UTF_8);
  }

  /** The index of a place that counts from 1, within the bytes. */
  private static int boundary(byte[] utf8, long place) {
    int index = (int) Math.min(Math.max(place, 1) - 1, utf8.length);
    if (index < utf8.length && (utf8[index] & 0xC0) == 0x80) {
      throw Functions.invalid("Octet " + place + " is inside a character");
    }
    return index;
  }

  /** American Soundex, of the letters from A to Z. Without any it is empty. */
  private static String soundex(String text) {
    StringBuilder code = new StringBuilder();
    char last = '0';
    String letters = text.toUpperCase(Locale.ROOT);
    for (int i = 0; i < letters.length() && code.length() < SOUNDEX_LENGTH; i++) {
      char letter = letters.charAt(i);
      if (letter >= 'A' && letter <= 'Z') {
        char sound = SOUNDS.charAt(letter - 'A');
        if (code.isEmpty()) {
          code.append(letter);
        } else if (sound > '0' && sound != last) {
          code.append(sound);
        }
        last = sound == '-' ? last : sound;
      }
    }
    return code.isEmpty() ? "" : code + "0".repeat(SOUNDEX_LENGTH - code.length());
  }

  private static int agreement(String a, String b) {
    return (int)
        IntStream.range(0, Math.min(a.length(), b.length()))
            .filter(i -> a.charAt(i) == b.charAt(i))
            .count();
  }
}

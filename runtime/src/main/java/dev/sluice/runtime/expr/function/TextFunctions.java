package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Coercion.text;
import static dev.sluice.runtime.expr.function.Param.ANY;
import static dev.sluice.runtime.expr.function.Param.BYTES;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.vector.Type.INTEGER;
import static dev.sluice.runtime.vector.Type.VARCHAR;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.RowKernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.expr.text.Needle;
import dev.sluice.runtime.expr.text.TextKernels;
import dev.sluice.runtime.expr.text.Utf8;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Functions of text. They count in code points, from 1. */
final class TextFunctions {
  private TextFunctions() {}

  static void define(Functions table) {
    defineMeasures(table);
    defineCutting(table);
    defineJoining(table);
    defineChanges(table);
    defineTrim(table, "btrim trim", true, true);
    defineTrim(table, "ltrim", true, false);
    defineTrim(table, "rtrim", false, true);
  }

  /** Fails before a String is built that no heap could take. */
  static void checkLength(double length) {
    if (length > Heap.MAX_LENGTH) {
      throw new SluiceException(
          ErrorCode.LIMIT_EXCEEDED,
          "The result would be longer than the limit of %,d bytes".formatted(Heap.MAX_LENGTH));
    }
  }

  private static void defineMeasures(Functions table) {
    table
        .define("length char_length character_length len", TEXT)
        .neverFails()
        .eachRow(INTEGER, TextKernels::length);
    table
        .define("octet_length strlen", TEXT)
        .neverFails()
        .eachWord(INTEGER, (word, heap) -> Text.length(word));
    table
        .define("octet_length length", BYTES)
        .neverFails()
        .eachWord(INTEGER, (word, heap) -> Text.length(word));
    for (Param string : List.of(TEXT, BYTES)) {
      table
          .define("bit_length", string)
          .neverFails()
          .eachWord(Type.BIGINT, (word, heap) -> 8L * Text.length(word));
    }
    table
        .define("strpos instr", TEXT, TEXT)
        .neverFails()
        .costs(15)
        .kernel(INTEGER, TextFunctions::position);
    table
        .define("ascii codepoint", TEXT)
        .neverFails()
        .boxed(INTEGER, row -> row.text(0).codePoints().findFirst().orElse(0));
    table.define("chr", INT).boxed(VARCHAR, row -> character(row.integer(0)));
  }

  private static void defineCutting(Functions table) {
    table
        .define("substring substr", TEXT, INT, INT)
        .safeWith(Failure.NONE, row -> TextKernels.checkCount(row.integer(2)), 2)
        .eachRow(VARCHAR, TextKernels::substring);
    table.define("substring substr", TEXT, INT).neverFails().eachRow(VARCHAR, TextKernels::rest);
    table.define("left", TEXT, INT).neverFails().eachRow(VARCHAR, TextKernels::left);
    table.define("right", TEXT, INT).neverFails().eachRow(VARCHAR, TextKernels::right);
    table
        .define("split_part", TEXT, TEXT, INT)
        .safeWith(Failure.NONE, row -> splitPart("", "", row.integer(2)), 2)
        .boxed(VARCHAR, row -> splitPart(row.text(0), row.text(1), row.integer(2)));
    table
        .define("split_count", TEXT, TEXT)
        .boxed(INTEGER, row -> splitCount(row.text(0), row.text(1)));
    table
        .define("overlay", TEXT, TEXT, INT, INT)
        .boxed(VARCHAR, row -> overlay(row, row.integer(3)));
    table
        .define("overlay", TEXT, TEXT, INT)
        .boxed(VARCHAR, row -> overlay(row, length(row.text(1))));
  }

  private static void defineJoining(Functions table) {
    Builtin concat =
        table.builtin("||", 12, Failure.NONE, signature -> new EachRow(TextKernels::concat));
    table.define("||", TEXT, TEXT).as(a -> new Expr.Call(concat, flatten(concat, a), VARCHAR));
    table.define("||", BYTES, BYTES).as(a -> new Expr.Call(concat, a, Type.VARBINARY));
    table.define("||", TEXT, ANY).as(a -> Functions.call("||", spelt(a)));
    table.define("||", ANY, TEXT).as(a -> Functions.call("||", spelt(a)));
    table
        .define("concat", ANY)
        .variadic()
        .as(
            a ->
                new Expr.Call(
                    concat, spelt(a).stream().map(TextFunctions::orEmpty).toList(), VARCHAR));
    Builtin separated =
        table.builtin(
            "concat_ws", 100, Failure.NONE, s -> new RowKernel(s, false, TextFunctions::separated));
    table
        .define("concat_ws", TEXT, ANY)
        .variadic()
        .as(a -> new Expr.Call(separated, spelt(a), VARCHAR));
    table
        .define("repeat", TEXT, INT)
        .onlyOverflows()
        .boxed(VARCHAR, row -> repeat(row.text(0), row.integer(1)));
    table
        .define("lpad", TEXT, INT, TEXT)
        .onlyOverflows()
        .defaults(text(" "))
        .boxed(VARCHAR, row -> pad(row, true));
    table
        .define("rpad", TEXT, INT, TEXT)
        .onlyOverflows()
        .defaults(text(" "))
        .boxed(VARCHAR, row -> pad(row, false));
  }

  private static void defineChanges(Functions table) {
    table
        .define("upper ucase", TEXT)
        .neverFails()
        .eachWord(VARCHAR, (word, heap) -> Utf8.changeCase(word, true, heap));
    table
        .define("lower lcase", TEXT)
        .neverFails()
        .eachWord(VARCHAR, (word, heap) -> Utf8.changeCase(word, false, heap));
    table.define("initcap", TEXT).neverFails().boxed(VARCHAR, row -> capitalize(row.text(0)));
    table
        .define("reverse", TEXT)
        .neverFails()
        .boxed(VARCHAR, row -> new StringBuilder(row.text(0)).reverse().toString());
    table
        .define("replace", TEXT, TEXT, TEXT)
        .defaults(text(""))
        .neverFails()
        .boxed(VARCHAR, row -> replace(row.text(0), row.text(1), row.text(2)));
    table
        .define("translate", TEXT, TEXT, TEXT)
        .neverFails()
        .boxed(VARCHAR, TextFunctions::translate);
  }

  private static void defineTrim(Functions table, String names, boolean start, boolean end) {
    Kernel spaces =
        new EachRow((in, row, heap) -> TextKernels.trimSpaces(in[0], row, start, end, heap));
    table.define(names, TEXT).neverFails().kernel(VARCHAR, signature -> spaces);
    table
        .define(names, TEXT, TEXT)
        .neverFails()
        .boxed(VARCHAR, row -> trim(row.text(0), row.text(1), start, end));
  }

  /** {@code a || b || c} is one call, which copies each part once. */
  private static List<Expr> flatten(ScalarFunction function, List<Expr> operands) {
    List<Expr> flat = new ArrayList<>();
    for (Expr operand : operands) {
      boolean nested = operand instanceof Expr.Call call && call.function().equals(function);
      flat.addAll(nested ? operand.operands() : List.of(operand));
    }
    return flat;
  }

  private static List<Expr> spelt(List<Expr> values) {
    return values.stream().map(value -> Coercion.cast(value, VARCHAR)).toList();
  }

  private static Expr orEmpty(Expr value) {
    return new Expr.Coalesce(List.of(value, text("")), VARCHAR);
  }

  private static Kernel position(Signature signature) {
    if (signature.constant(1) instanceof String constant) {
      Needle needle = new Needle(constant);
      return new EachRow((in, row, heap) -> TextKernels.position(in[0], row, needle));
    }
    return new EachRow(
        (in, row, heap) ->
            TextKernels.position(in[0], row, new Needle(Text.toString(in[1].get(row)))));
  }

  private static @Nullable String separated(@Nullable Object[] values) {
    return values[0] instanceof String separator
        ? Arrays.stream(values)
            .skip(1)
            .filter(Objects::nonNull)
            .map(String::valueOf)
            .collect(Collectors.joining(separator))
        : null;
  }

  private static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  /** The index of the char after the first {@code count} code points, or the end. */
  private static int offset(String text, long count) {
    return text.offsetByCodePoints(0, (int) Math.max(0, Math.min(count, length(text))));
  }

  private static String character(long code) {
    boolean surrogate = code >= Character.MIN_SURROGATE && code <= Character.MAX_SURROGATE;
    if (code < 0 || code > Character.MAX_CODE_POINT || surrogate) {
      throw Functions.invalid("No character has the code " + code);
    }
    return Character.toString((int) code);
  }

  private static String splitPart(String text, String separator, long index) {
    if (index == 0) {
      throw Functions.invalid("split_part counts from 1, or from -1 backwards");
    }
    List<String> parts = new ArrayList<>();
    int from = 0;
    int at = separator.isEmpty() ? -1 : text.indexOf(separator);
    for (; at >= 0; at = text.indexOf(separator, from)) {
      parts.add(text.substring(from, at));
      from = at + separator.length();
    }
    parts.add(text.substring(from));
    long place = index > 0 ? index - 1 : parts.size() + index;
    return place >= 0 && place < parts.size() ? parts.get((int) place) : "";
  }

  private static int splitCount(String text, String separator) {
    if (separator.isEmpty()) {
      throw Functions.invalid("Text cannot be split at an empty separator");
    }
    int count = 1;
    for (int at = text.indexOf(separator);
        at >= 0;
        at = text.indexOf(separator, at + separator.length())) {
      count++;
    }
    return count;
  }

  private static String overlay(Row row, long count) {
    String text = row.text(0);
    long start = row.integer(2);
    if (start < 1) {
      throw Functions.invalid("overlay counts from 1, not from " + start);
    }
    String rest = text.substring(offset(text, Math.addExact(start - 1, count)));
    return text.substring(0, offset(text, start - 1)) + row.text(1) + rest;
  }

  private static String repeat(String text, long times) {
    checkLength((double) text.length() * (double) times);
    return text.isEmpty() || times <= 0 ? "" : text.repeat((int) times);
  }

  private static String pad(Row row, boolean left) {
    long width = row.integer(1);
    String text = row.text(0).substring(0, offset(row.text(0), width));
    String filler = row.text(2);
    if (filler.isEmpty() || width <= length(text)) {
      return text;
    }
    long missing = width - length(text);
    String padding = repeat(filler, missing / length(filler) + 1);
    padding = padding.substring(0, offset(padding, missing));
    return left ? padding + text : text + padding;
  }

  private static String capitalize(String text) {
    StringBuilder result = new StringBuilder();
    boolean inWord = false;
    for (int c : text.codePoints().toArray()) {
      result.appendCodePoint(inWord ? Character.toLowerCase(c) : Character.toUpperCase(c));
      inWord = Character.isLetterOrDigit(c);
    }
    return result.toString();
  }

  private static String replace(String text, String old, String replacement) {
    if (old.isEmpty()) {
      return text;
    }
    if (replacement.length() > old.length()) {
      int matches = (text.length() - text.replace(old, "").length()) / old.length();
      checkLength((double) matches * replacement.length());
    }
    return text.replace(old, replacement);
  }

  private static String translate(Row row) {
    String from = row.text(1);
    int[] to = row.text(2).codePoints().toArray();
    StringBuilder result = new StringBuilder();
    for (int c : row.text(0).codePoints().toArray()) {
      int index = from.indexOf(c);
      if (index < 0) {
        result.appendCodePoint(c);
      } else if (from.codePointCount(0, index) < to.length) {
        result.appendCodePoint(to[from.codePointCount(0, index)]);
      }
    }
    return result.toString();
  }

  private static String trim(String text, String unwanted, boolean start, boolean end) {
    int from = 0;
    int to = text.length();
    while (start && from < to && unwanted.indexOf(text.codePointAt(from)) >= 0) {
      from = text.offsetByCodePoints(from, 1);
    }
    while (end && from < to && unwanted.indexOf(text.codePointBefore(to)) >= 0) {
      to = text.offsetByCodePoints(to, -1);
    }
    return text.substring(from, to);
  }
}

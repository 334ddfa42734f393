package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Coercion.text;
import static dev.sluice.runtime.expr.function.Param.ANY;
import static dev.sluice.runtime.expr.function.Param.BYTES;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.vector.Type.INTEGER;
import static dev.sluice.runtime.vector.Type.VARCHAR;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.expr.text.Needle;
import dev.sluice.runtime.expr.text.TextEdits;
import dev.sluice.runtime.expr.text.TextKernels;
import dev.sluice.runtime.expr.text.Utf8;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;

/** Functions of text. They count in code points, from 1. */
final class TextFunctions {
  private static final double EDIT_NANOS = 50;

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
        .eachRow(INTEGER, TextKernels::firstCodePoint);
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
        .safeWith(Failure.NONE, row -> TextKernels.checkPart(row.integer(2)), 2)
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, TextKernels::splitPart);
    table
        .define("split_count", TEXT, TEXT)
        .costs(EDIT_NANOS)
        .eachRow(INTEGER, TextKernels::splitCount);
    table
        .define("overlay", TEXT, TEXT, INT, INT)
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, TextEdits::overlay);
    table.define("overlay", TEXT, TEXT, INT).costs(EDIT_NANOS).eachRow(VARCHAR, TextEdits::overlay);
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
        table.builtin("concat_ws", EDIT_NANOS, Failure.NONE, signature -> TextEdits::separated);
    table
        .define("concat_ws", TEXT, ANY)
        .variadic()
        .as(a -> new Expr.Call(separated, spelt(a), VARCHAR));
    table
        .define("repeat", TEXT, INT)
        .onlyOverflows()
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, TextEdits::repeat);
    table
        .define("lpad", TEXT, INT, TEXT)
        .onlyOverflows()
        .defaults(text(" "))
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, (in, row, heap) -> TextEdits.pad(in, row, true, heap));
    table
        .define("rpad", TEXT, INT, TEXT)
        .onlyOverflows()
        .defaults(text(" "))
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, (in, row, heap) -> TextEdits.pad(in, row, false, heap));
  }

  private static void defineChanges(Functions table) {
    table
        .define("upper ucase", TEXT)
        .neverFails()
        .eachRow(VARCHAR, (in, row, heap) -> Utf8.changeCase(in[0].slot(row), true, heap));
    table
        .define("lower lcase", TEXT)
        .neverFails()
        .eachRow(VARCHAR, (in, row, heap) -> Utf8.changeCase(in[0].slot(row), false, heap));
    table
        .define("initcap", TEXT)
        .neverFails()
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, TextEdits::capitalize);
    table
        .define("reverse", TEXT)
        .neverFails()
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, TextEdits::reverse);
    table
        .define("replace", TEXT, TEXT, TEXT)
        .defaults(text(""))
        .neverFails()
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, TextEdits::replace);
    table
        .define("translate", TEXT, TEXT, TEXT)
        .neverFails()
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, TextEdits::translate);
  }

  private static void defineTrim(Functions table, String names, boolean start, boolean end) {
    Kernel spaces =
        new EachRow((in, row, heap) -> TextKernels.trimSpaces(in[0], row, start, end, heap));
    table.define(names, TEXT).neverFails().kernel(VARCHAR, signature -> spaces);
    table
        .define(names, TEXT, TEXT)
        .neverFails()
        .costs(EDIT_NANOS)
        .eachRow(VARCHAR, (in, row, heap) -> TextKernels.trim(in, row, start, end, heap));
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
      Needle needle = Needle.of(constant);
      return new EachRow((in, row, heap) -> TextKernels.position(in[0], row, needle));
    }
    return new EachRow(TextKernels::position);
  }

  private static String character(long code) {
    boolean surrogate = code >= Character.MIN_SURROGATE && code <= Character.MAX_SURROGATE;
    if (code < 0 || code > Character.MAX_CODE_POINT || surrogate) {
      throw Functions.invalid("No character has the code " + code);
    }
    return Character.toString((int) code);
  }
}

package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Coercion.text;
import static dev.sluice.runtime.expr.function.Param.ANY;
import static dev.sluice.runtime.expr.function.Param.BYTES;
import static dev.sluice.runtime.expr.function.Param.DECIMAL;
import static dev.sluice.runtime.expr.function.Param.DOUBLE;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.expr.function.Param.TIME;
import static dev.sluice.runtime.expr.function.Param.TIMESTAMP;
import static dev.sluice.runtime.vector.Type.VARBINARY;
import static dev.sluice.runtime.vector.Type.VARCHAR;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.cast.TextParser;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.expr.format.NumberLayout;
import dev.sluice.runtime.expr.format.TimeFormat;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.RowKernel;
import dev.sluice.runtime.expr.text.CancellableText;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Functions that write values as text in a given layout or encoding, and read them back. */
final class FormatFunctions {
  private static final Pattern BLANK = Pattern.compile("\\s");
  private static final int DIGEST_PIECE = 4096;

  /** A layout takes far more memory and time for a character than a value does. */
  private static final int MAX_LAYOUT = 10_000;

  private FormatFunctions() {}

  static void define(Functions table) {
    defineTimes(table);
    laidOut(
        table.define("to_char", DECIMAL, TEXT),
        VARCHAR,
        NumberLayout::new,
        (layout, row) -> layout.write(row.get(0, BigDecimal.class)));
    laidOut(
        table.define("to_char", DOUBLE, TEXT),
        VARCHAR,
        NumberLayout::new,
        (layout, row) ->
            Double.isFinite(row.real(0))
                ? layout.write(BigDecimal.valueOf(row.real(0)))
                : ValueText.of(row.real(0)));
    table
        .define("format printf", TEXT, ANY)
        .variadic()
        .costs(200)
        .kernel(VARCHAR, signature -> new RowKernel(signature, false, Template::fill));
    table.define("typeof", ANY).as(a -> text(a.get(0).type().toString()));
    table.define("to_hex", INT).neverFails().boxed(VARCHAR, FormatFunctions::hex);
    table.define("encode", BYTES, TEXT).boxed(VARCHAR, FormatFunctions::encode);
    table.define("decode", TEXT, TEXT).boxed(VARBINARY, FormatFunctions::decode);
    for (Param string : List.of(TEXT, BYTES)) {
      table
          .define("md5", string)
          .neverFails()
          .costs(100)
          .kernel(VARCHAR, signature -> digest("MD5"));
      table
          .define("sha256", string)
          .neverFails()
          .costs(100)
          .kernel(VARCHAR, signature -> digest("SHA-256"));
    }
  }

  private static void defineTimes(Functions table) {
    BiFunction<TimeFormat, Row, Object> write =
        (format, row) -> format.write(row.get(0, LocalDateTime.class));
    BiFunction<TimeFormat, Row, Object> read =
        (format, row) ->
            format.read(row.text(0)).withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime();
    laidOut(table.define("to_char", TIMESTAMP, TEXT), VARCHAR, TimeFormat::ofToChar, write);
    laidOut(table.define("strftime", TIMESTAMP, TEXT), VARCHAR, TimeFormat::ofStrftime, write);
    laidOut(table.define("strptime", TEXT, TEXT), Type.TIMESTAMP, TimeFormat::ofStrftime, read);
    laidOut(
        table.define("to_date", TEXT, TEXT),
        Type.DATE,
        TimeFormat::ofToChar,
        (format, row) -> format.read(row.text(0)).toLocalDate());
    laidOut(
        table.define("to_timestamp", TEXT, TEXT),
        Type.TIMESTAMP_TZ,
        TimeFormat::ofToChar,
        (format, row) -> format.read(row.text(0)).toInstant());
    laidOut(table.define("date_format", TIMESTAMP, TEXT), VARCHAR, TimeFormat::ofMySql, write);
    laidOut(table.define("date_parse", TEXT, TEXT), Type.TIMESTAMP, TimeFormat::ofMySql, read);
    laidOut(table.define("format_datetime", TIMESTAMP, TEXT), VARCHAR, TimeFormat::ofJoda, write);
    laidOut(table.define("parse_datetime", TEXT, TEXT), Type.TIMESTAMP, TimeFormat::ofJoda, read);
    table.define("from_iso8601_date", TEXT).as(a -> Coercion.cast(a.get(0), Type.DATE));
    table
        .define("from_iso8601_timestamp", TEXT)
        .as(a -> Coercion.cast(a.get(0), Type.TIMESTAMP_TZ));
    Expr anyDay = new Expr.Constant(LocalDate.EPOCH, Type.DATE);
    table
        .define("to_char", TIME, TEXT)
        .as(a -> Functions.call("to_char", Functions.call("+", anyDay, a.get(0)), a.get(1)));
    table
        .define("strftime", TEXT, TIMESTAMP)
        .as(a -> Functions.call("strftime", a.get(1), a.get(0)));
    table.define("dayname", TIMESTAMP).as(a -> Functions.call("strftime", a.get(0), text("%A")));
    table.define("monthname", TIMESTAMP).as(a -> Functions.call("strftime", a.get(0), text("%B")));
  }

  /** For a function whose second argument is a layout. Writing by a sound one cannot fail. */
  private static <T> void laidOut(
      Definition definition,
      Type result,
      Function<String, T> compiler,
      BiFunction<T, Row, Object> body) {
    if (result.equals(VARCHAR)) {
      definition.safeWith(
          Failure.NONE, row -> Objects.requireNonNull(compiler.apply(layout(row))), 1);
    }
    definition.boxedPerWorker(
        result,
        () -> {
          Memo<T> layouts = new Memo<>((layout, options) -> compiler.apply(layout));
          return row -> body.apply(layouts.get(layout(row), ""), row);
        });
  }

  private static String layout(Row row) {
    if (row.text(1).length() > MAX_LAYOUT) {
      throw new SluiceException(
          ErrorCode.LIMIT_EXCEEDED, "A layout may have %,d characters".formatted(MAX_LAYOUT));
    }
    return row.text(1);
  }

  /** A negative number shows the bits of its type: 64 for BIGINT, otherwise 32. */
  private static String hex(Row row) {
    Number number = row.get(0, Number.class);
    return number instanceof Long wide
        ? Long.toHexString(wide)
        : Integer.toHexString(number.intValue());
  }

  private static String encode(Row row) {
    byte[] bytes = row.get(0, byte[].class);
    return isHex(row.text(1))
        ? HexFormat.of().formatHex(bytes)
        : Base64.getEncoder().encodeToString(bytes);
  }

  private static byte[] decode(Row row) {
    String text = BLANK.matcher(CancellableText.of(row.text(0))).replaceAll("");
    return isHex(row.text(1)) ? HexFormat.of().parseHex(text) : Base64.getDecoder().decode(text);
  }

  private static boolean isHex(String encoding) {
    if (!encoding.equalsIgnoreCase("hex") && !encoding.equalsIgnoreCase("base64")) {
      throw Functions.invalid(
          "The encoding must be 'hex' or 'base64', not " + TextParser.quote(encoding));
    }
    return encoding.equalsIgnoreCase("hex");
  }

  private static int finish(MessageDigest digest, byte[] into) {
    try {
      return digest.digest(into, 0, into.length);
    } catch (DigestException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Kernel digest(String algorithm) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new SluiceException(ErrorCode.UNSUPPORTED, "This JVM does not offer " + algorithm, e);
    }
    byte[] piece = new byte[DIGEST_PIECE];
    return new EachRow(
        (in, row, heap) -> {
          int length = Text.length(in[0].get(row));
          for (int at = 0; at < length; at += piece.length) {
            CancelPoint.check();
            int count = Math.min(piece.length, length - at);
            Memory.copy(Text.address(in[0].slot(row)) + at, piece, 0, count);
            digest.update(piece, 0, count);
          }
          int bytes = finish(digest, piece);
          long to = heap.begin(2L * bytes);
          for (int i = 0; i < bytes; i++) {
            Memory.putByte(to + 2L * i, (byte) HexFormat.of().toHighHexDigit(piece[i]));
            Memory.putByte(to + 2L * i + 1, (byte) HexFormat.of().toLowHexDigit(piece[i]));
          }
          return heap.commit(2 * bytes);
        });
  }
}

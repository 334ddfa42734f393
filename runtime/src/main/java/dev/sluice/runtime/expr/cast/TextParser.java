package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Infinity;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads values from text, as CAST does. Spaces around a value are ignored. */
public final class TextParser {
  private static final int MAX_QUOTED = 100;
  private static final int MAX_LENGTH = 10_000;

  /** Numbers with more digits than this before or after the point are not worth expanding. */
  private static final int MAX_EXPONENT = 1000;

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?");

  private TextParser() {}

  /** The word for a text; fails with a message that quotes it. */
  public static long parse(String text, Type type, Heap heap) {
    String trimmed = text.strip();
    if (type.isMoment() && Infinity.parse(trimmed) != 0) {
      return Infinity.word(type, Infinity.parse(trimmed));
    }
    try {
      // The patterns that read dates and intervals would be slow to give up on a long text.
      if (trimmed.length() > MAX_LENGTH && !type.isText()) {
        throw new IllegalArgumentException();
      }
      return switch (type.kind()) {
        case BOOLEAN -> truth(trimmed);
        case TINYINT, SMALLINT, INTEGER, BIGINT, DECIMAL -> exact(trimmed, type, heap);
        case REAL, DOUBLE -> floating(trimmed, type);
        case VARCHAR -> heap.add(text);
        case VARBINARY -> Values.word(type, bytes(text), heap);
        case DATE -> Exact.checked(type, TimeText.date(trimmed));
        case TIME -> TimeText.time(trimmed);
        case TIMESTAMP -> TimeText.timestamp(trimmed, false);
        case TIMESTAMP_TZ -> TimeText.timestamp(trimmed, true);
        case INTERVAL_MONTHS, INTERVAL_MICROS, INTERVAL_DAY_TIME, INTERVAL ->
            IntervalText.word(trimmed, type, heap);
      };
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
      String message =
          "Cannot read "
              + quote(text)
              + " as "
              + type
              + (trimmed.length() > MAX_LENGTH ? "" : TimeText.advice(trimmed, type));
      throw new SluiceException(ErrorCode.INVALID_CAST, message, e);
    }
  }

  /** A text in quotes for a message, cut short if it is long. */
  public static String quote(String text) {
    return "'" + (text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text) + "'";
  }

  private static long truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "tru", "tr", "t", "yes", "ye", "y", "on", "1" -> 1;
      case "false", "fals", "fal", "fa", "f", "no", "n", "off", "of", "0" -> 0;
      default -> throw new IllegalArgumentException(text);
    };
  }

  private static long exact(String text, Type type, Heap heap) {
    if (type.isInteger() && isShortInteger(text) && Exact.isWord(type, Long.parseLong(text))) {
      return Long.parseLong(text);
    }
    BigDecimal value = new BigDecimal(number(text));
    long magnitude = (long) value.precision() - value.scale();
    if (value.signum() == 0 || magnitude < -MAX_EXPONENT) {
      return 0;
    }
    if (magnitude > MAX_QUOTED) {
      throw Exact.outOfRange(quote(text), type);
    }
    return Exact.word(type, value, heap);
  }

  private static boolean isShortInteger(String text) {
    int start = text.startsWith("-") ? 1 : 0;
    boolean digits = text.length() > start && text.length() <= Exact.MAX_POWER;
    for (int i = start; digits && i < text.length(); i++) {
      digits = text.charAt(i) >= '0' && text.charAt(i) <= '9';
    }
    return digits;
  }

  private static long floating(String text, Type type) {
    double value =
        switch (text.toLowerCase(Locale.ROOT)) {
          case "nan" -> Double.NaN;
          case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
          case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
          default -> finite(number(text), type);
        };
    return Double.doubleToRawLongBits(value);
  }

  private static double finite(String number, Type type) {
    double value =
        type.kind() == Type.Kind.REAL ? Float.parseFloat(number) : Double.parseDouble(number);
    if (Double.isInfinite(value)) {
      throw Exact.outOfRange(quote(number), type);
    }
    return value;
  }

  /** Java's own parsers take more than SQL does, such as 1d and the digits of other scripts. */
  private static String number(String text) {
    if (text.length() > 2 * MAX_EXPONENT || !NUMBER.matcher(text).matches()) {
      throw new IllegalArgumentException(text);
    }
    return text;
  }

  private static byte[] bytes(String text) {
    return text.startsWith("\\x")
        ? HexFormat.of().parseHex(text.substring(2).replace("\\x", ""))
        : text.getBytes(StandardCharsets.UTF_8);
  }
}

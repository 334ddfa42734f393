package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.cast.TextParser;
import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.expr.kernel.RowKernel;
import dev.sluice.runtime.expr.text.CancellableText;
import dev.sluice.runtime.vector.TextBuilder;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Fills the templates of {@code format}. PostgreSQL and Trino mark places with a percent sign, as
 * in {@code %s} and {@code %,.2f}; DuckDB marks them with braces, as in <code>{}</code> and <code>
 * {:,.2f}</code>.
 */
final class Template {
  private static final String LAYOUT =
      "(?<flags>[-+0,]{0,4})(?<width>\\d{1,4})?(?:\\.(?<places>\\d{1,2}))?";
  private static final Pattern PERCENT =
      Pattern.compile("%%|%(?:(?<index>[1-9]\\d{0,3})\\$)?" + LAYOUT + "(?<kind>[sLdfx])?");
  private static final Pattern BRACES =
      Pattern.compile("\\{\\{|}}|\\{(?<index>\\d{1,4})?(?::" + LAYOUT + "(?<kind>[sdfx])?)?}|\\{");

  private Template() {}

  /** The first value is the template. */
  static RowKernel.@Nullable LongText fill(@Nullable Object[] values) {
    return values[0] instanceof String template ? text -> fill(template, values, text) : null;
  }

  private static void fill(String template, @Nullable Object[] values, TextBuilder text) {
    boolean braces = template.contains("{") && values.length > 1 && !hasPercentPlace(template);
    Matcher place = (braces ? BRACES : PERCENT).matcher(CancellableText.of(template));
    int index = 0;
    int copied = 0;
    while (place.find()) {
      CancelPoint.check();
      String filling = place.group().substring(0, 1);
      if (!place.group().equals(filling + filling)) {
        String written = place.group("index");
        index = written == null ? index + 1 : Integer.parseInt(written) + (braces ? 1 : 0);
        if (index >= values.length
            || (braces ? place.group().equals("{") : place.group("kind") == null)) {
          throw Functions.invalid(
              "format takes places such as %s, %L, %d, %.2f or {}, and an argument for each; write %% for a percent sign");
        }
        filling =
            padded(spell(values[index], place), values[index] instanceof Number || !braces, place);
      }
      text.append(template.substring(copied, place.start())).append(filling);
      copied = place.end();
    }
    text.append(template.substring(copied));
  }

  private static boolean hasPercentPlace(String template) {
    Matcher place = PERCENT.matcher(CancellableText.of(template));
    while (place.find()) {
      CancelPoint.check();
      if (place.group("kind") != null) {
        return true;
      }
    }
    return false;
  }

  private static String spell(@Nullable Object value, Matcher place) {
    String flags = flags(place);
    String places = place.group("places");
    String kind =
        Objects.requireNonNullElse(
            place.group("kind"), flags.isEmpty() && places == null ? "s" : "");
    if (value == null) {
      return kind.equals("L") ? "NULL" : "";
    }
    String text = ValueText.of(value);
    if (kind.equals("L")) {
      return "'" + text.replace("'", "''") + "'";
    }
    if (kind.equals("s")) {
      return places == null
          ? text
          : text.substring(
              0,
              text.offsetByCodePoints(
                  0, Math.min(Integer.parseInt(places), text.codePointCount(0, text.length()))));
    }
    if (!(value instanceof Number number)) {
      throw Functions.invalid(
          "format needs a number for " + place.group() + ", not " + TextParser.quote(text));
    }
    if (!Double.isFinite(number.doubleValue())) {
      return text;
    }
    BigDecimal exact =
        number instanceof Double || number instanceof Float
            ? new BigDecimal(number.doubleValue())
            : new BigDecimal(text);
    if (kind.equals("x")) {
      return exact.toBigInteger().toString(16);
    }
    int scale =
        places != null
            ? Integer.parseInt(places)
            : kind.equals("f")
                ? 6
                : kind.equals("d") ? 0 : Math.max(0, new BigDecimal(text).scale());
    String layout =
        "%"
            + (flags.contains("+") ? "+" : "")
            + (flags.contains(",") ? "," : "")
            + "."
            + scale
            + "f";
    return String.format(Locale.ROOT, layout, exact);
  }

  private static String padded(String text, boolean toTheRight, Matcher place) {
    String width = place.group("width");
    int missing =
        width == null
            ? 0
            : Math.max(0, Integer.parseInt(width) - text.codePointCount(0, text.length()));
    if (!toTheRight || flags(place).contains("-")) {
      return text + " ".repeat(missing);
    }
    if (!flags(place).contains("0")) {
      return " ".repeat(missing) + text;
    }
    int sign = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    return text.substring(0, sign) + "0".repeat(missing) + text.substring(sign);
  }

  private static String flags(Matcher place) {
    return Objects.requireNonNullElse(place.group("flags"), "");
  }
}

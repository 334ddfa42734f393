package dev.sluice.runtime.expr.format;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.TextParser;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A layout of numbers in the notation of PostgreSQL's to_char, such as {@code FM$9,990.00}. A 9 is
 * a digit that may be left blank, a 0 one that may not, and FM drops the blanks.
 */
public final class NumberLayout {
  private static final Pattern LAYOUT =
      Pattern.compile(
          "(?<tight>FM)?(?<prefix>[$\u00a3\u20ac ]*)(?<sign>S)?(?<whole>[09,G]*)"
              + "(?:[.D](?<fraction>[09]*))?(?<suffix>[%$\u00a3\u20ac ]*)",
          Pattern.CASE_INSENSITIVE);

  private final boolean tight;
  private final boolean showsPlus;
  private final String prefix;
  private final String whole;
  private final @Nullable String fraction;
  private final String suffix;

  public NumberLayout(String layout) {
    Matcher parts = LAYOUT.matcher(layout);
    if (!parts.matches()) {
      throw SluiceException.unsupported("the number format " + TextParser.quote(layout));
    }
    this.tight = parts.group("tight") != null;
    this.showsPlus = parts.group("sign") != null;
    this.prefix = parts.group("prefix");
    this.whole = parts.group("whole").replaceAll("[Gg]", ",");
    this.fraction = parts.group("fraction");
    this.suffix = parts.group("suffix");
  }

  /** A number with too many digits comes out as # signs. */
  public String write(BigDecimal number) {
    int places = fraction == null ? 0 : fraction.length();
    BigDecimal rounded = number.setScale(places, RoundingMode.HALF_UP);
    String digits = rounded.unscaledValue().abs().toString();
    digits = "0".repeat(Math.max(0, places - digits.length())) + digits;
    int point = digits.length() - places;
    String sign = rounded.signum() < 0 ? "-" : showsPlus ? "+" : tight ? "" : " ";
    if (point > whole.replace(",", "").length()) {
      return prefix
          + sign
          + (whole + (fraction == null ? "" : "." + fraction)).replaceAll("[09]", "#")
          + suffix;
    }
    String before = wholePart(digits.substring(0, point));
    String after = fraction == null ? "" : "." + fractionPart(fraction, digits.substring(point));
    if (before.isEmpty() && after.length() <= 1 && !whole.isEmpty()) {
      before = "0";
    }
    return prefix
        + " ".repeat(tight ? 0 : whole.length() - before.length())
        + sign
        + before
        + after
        + suffix;
  }

  /** Fills the places from the right, until the digits and the places marked 0 are used up. */
  private String wholePart(String digits) {
    int firstZero = whole.contains("0") ? whole.indexOf('0') : whole.length();
    StringBuilder reversed = new StringBuilder();
    int left = digits.length();
    for (int place = whole.length() - 1; left > 0 || place >= firstZero; place--) {
      reversed.append(whole.charAt(place) == ',' ? ',' : left > 0 ? digits.charAt(--left) : '0');
    }
    return reversed.reverse().toString();
  }

  private String fractionPart(String places, String digits) {
    int end = digits.length();
    while (tight && end > places.lastIndexOf('0') + 1 && digits.charAt(end - 1) == '0') {
      end--;
    }
    return digits.substring(0, end);
  }
}

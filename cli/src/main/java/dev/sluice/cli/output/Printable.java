package dev.sluice.cli.output;

import java.util.HexFormat;
import org.jline.utils.WCWidth;

/** Text that cannot give orders to a terminal, or forge a line of a log. */
public final class Printable {
  private Printable() {}

  /** The text with each control character written as an escape, line ends too. */
  public static String of(String text) {
    return escape(text, "");
  }

  /** The text with its line ends and tabs, and every other control character as an escape. */
  public static String lines(String text) {
    return escape(text, "\n\t");
  }

  /** A JSON string. */
  public static String quoted(String text) {
    return '"' + of(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  /** How many columns of a terminal printable text takes. */
  public static int width(String text) {
    int width = 0;
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int c = text.codePointAt(i);
      width += c < 0x300 ? 1 : Math.max(0, WCWidth.wcwidth(c));
    }
    return width;
  }

  private static String escape(String text, String kept) {
    int first = 0;
    while (first < text.length() && !isControl(text.charAt(first))) {
      first++;
    }
    if (first == text.length()) {
      return text;
    }
    StringBuilder escaped = new StringBuilder().append(text, 0, first);
    for (int i = first; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!isControl(c) || kept.indexOf(c) >= 0) {
        escaped.append(c);
      } else {
        int named = "\n\r\t".indexOf(c);
        escaped
            .append('\\')
            .append(
                named >= 0
                    ? "nrt".substring(named, named + 1)
                    : "u" + HexFormat.of().toHexDigits(c));
      }
    }
    return escaped.toString();
  }

  /** Also the line separators, and the marks that make the text after them run backwards. */
  private static boolean isControl(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }
}

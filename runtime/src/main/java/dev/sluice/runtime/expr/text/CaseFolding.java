package dev.sluice.runtime.expr.text;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.TextParser;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * RE2/J never ends if it has to fold the case of U+1C80 to U+1C88, old forms of Cyrillic letters
 * that its tables lack (google/re2j#168). Any wide range has them, such as {@code [\x80-\x{ffff}]}.
 * So such a letter or class is folded here, and RE2/J is told to take it as it stands.
 */
final class CaseFolding {
  private static final int FIRST = 0x1C80;
  private static final int LAST = 0x1C88;

  /** No later code point has a case. */
  private static final int LAST_CASED = 0x1E943;

  private static final String NAMED = "\\[:\\^?[a-z]+:]|\\\\[pP](?:\\{[^}]*+}|.)|\\\\[dDsSwW]";
  private static final String LETTER =
      "\\\\x\\{0*+\\p{XDigit}{0,7}}|\\\\x\\p{XDigit}{2}|\\\\[0-7]{1,3}|\\\\?+.";
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)\\\\Q(?<quoted>.*?)(?:\\\\E|\\z)|\\(\\?(?<flags>[-imsU]*+)[:)]"
              + "|\\[\\^?+(?<members>]?+(?:"
              + NAMED
              + "|\\\\.|[^]])*+)]|"
              + LETTER);
  private static final Pattern MEMBER =
      Pattern.compile("(?s)" + NAMED + "|(?<low>" + LETTER + ")(?:-(?<high>" + LETTER + "))?");
  private static final Pattern NAMES_A_CASE =
      Pattern.compile("upper:|lower:|\\\\[pP]\\{\\^?L[lut]}");

  private CaseFolding() {}

  /** A pattern that matches the same, and is safe to compile. */
  static String madeSafe(String regex, boolean ignoresCase) {
    if (!regex.contains("\\x{") && regex.chars().allMatch(c -> c < FIRST)) {
      return regex;
    }
    StringBuilder safe = new StringBuilder();
    Deque<Boolean> outer = new ArrayDeque<>();
    boolean folds = ignoresCase;
    for (Matcher token = TOKEN.matcher(CancellableText.of(regex)); token.find(); ) {
      String text = token.group();
      String flags = token.group("flags");
      if (text.equals("(") || (flags != null && text.endsWith(":"))) {
        outer.push(folds);
      } else if (text.equals(")") && !outer.isEmpty()) {
        folds = outer.pop();
      }
      if (flags != null && flags.contains("i")) {
        folds = !flags.substring(0, flags.lastIndexOf('i')).contains("-");
      }
      safe.append(folds && flags == null ? folded(token) : text);
    }
    return safe.toString();
  }

  private static String folded(Matcher token) {
    String text = token.group();
    String quoted = token.group("quoted");
    if (quoted != null) {
      return madeSafe(com.google.re2j.Pattern.quote(quoted), true);
    }
    String members = Objects.requireNonNullElse(token.group("members"), text);
    if (ranges(members).stream().noneMatch(range -> range[0] <= LAST && range[1] >= FIRST)) {
      return text;
    }
    if (NAMES_A_CASE.matcher(members).find()) {
      throw SluiceException.unsupported("ignoring case in the class " + TextParser.quote(text));
    }
    StringBuilder folded = new StringBuilder(text.startsWith("[^") ? "(?-i:[^" : "(?-i:[");
    // A bracket or a dash means itself only at the start, so the other cases go after the first.
    Matcher first = MEMBER.matcher(members);
    int split = first.lookingAt() ? first.end() : 0;
    return folded
        .append(members, 0, split)
        .append(otherCases(ranges(members)))
        .append(members.substring(split))
        .append("])")
        .toString();
  }

  private static String otherCases(List<int[]> ranges) {
    BitSet members = new BitSet();
    ranges.forEach(
        range -> members.set(Math.min(range[0], LAST_CASED), Math.min(range[1], LAST_CASED) + 1));
    BitSet families = new BitSet();
    members.stream().forEach(c -> families.set(family(c)));
    return IntStream.rangeClosed(0, LAST_CASED)
        .filter(c -> !members.get(c) && families.get(family(c)))
        .mapToObj(c -> "\\x{%x}-\\x{%<x}".formatted(c))
        .collect(Collectors.joining());
  }

  /** One code point for all cases of a letter. The Turkish dotted and dotless i stand alone. */
  private static int family(int c) {
    return c == 0x130 || c == 0x131 ? c : Character.toLowerCase(Character.toUpperCase(c));
  }

  /** The first and last code point of each member that is not a named class. */
  private static List<int[]> ranges(String members) {
    CancelPoint.check();
    List<int[]> ranges = new ArrayList<>();
    for (Matcher member = MEMBER.matcher(members); member.find(); ) {
      String low = member.group("low");
      if (low != null) {
        int high = codePoint(Objects.requireNonNullElse(member.group("high"), low));
        ranges.add(new int[] {Math.min(codePoint(low), high), high});
      }
    }
    return ranges;
  }

  private static int codePoint(String letter) {
    if (letter.length() == 1 || letter.charAt(0) != '\\') {
      return letter.codePointAt(0);
    } else if (letter.startsWith("\\x") && letter.length() > 2) {
      return Integer.parseInt("0" + letter.replaceAll("[\\\\x{}]", ""), 16);
    } else if (letter.matches("\\\\[0-7]+")) {
      return Integer.parseInt(letter.substring(1), 8);
    }
    int control = "atnvfr".indexOf(letter.charAt(1));
    return control < 0 ? letter.codePointAt(1) : "\007\t\n\013\f\r".charAt(control);
  }
}

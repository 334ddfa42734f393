package dev.sluice.runtime.expr.text;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.TextParser;
import java.util.ArrayDeque;
import java.util.Deque;

/** Compiles regular expressions for RE2/J, which matches in time linear in the text. */
public final class Regexes {
  /** RE2/J writes a repeat out in full, so a few nested ones would take all memory. */
  private static final int MAX_SIZE = 20_000;

  private static final int MAX_DEPTH = 200;

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)\\\\[xpP]\\{[^}]*\\}|\\\\.|\\[\\^?\\]?(?:\\\\.|[^\\]])*\\]|\\{(?:\\d+,)?(\\d{1,4}),?\\}|.");

  private Regexes() {}

  /** With PostgreSQL's flags. By default a dot matches a line break too. */
  public static Pattern compile(String regex, String flags) {
    checkSize(regex);
    try {
      return Pattern.compile(withWordBoundaries(regex), options(flags));
    } catch (PatternSyntaxException e) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "Invalid regular expression " + TextParser.quote(regex) + ": " + e.getDescription(),
          e);
    }
  }

  /** PostgreSQL writes the edge of a word as backslash-y, and RE2 as backslash-b. */
  private static String withWordBoundaries(String regex) {
    char[] text = regex.toCharArray();
    for (int at = 0; at + 1 < text.length; at += text[at] == '\\' ? 2 : 1) {
      if (text[at] == '\\' && text[at + 1] == 'y') {
        text[at + 1] = 'b';
      }
    }
    return new String(text);
  }

  /** SIMILAR TO has the wildcards of LIKE, and the rest of a regular expression but . ^ and $. */
  public static Pattern compileSimilar(String pattern, String escape) {
    int escapeCode = LikePattern.escapeCode(escape);
    StringBuilder regex = new StringBuilder();
    boolean escaped = false;
    boolean inBrackets = false;
    for (int c : pattern.codePoints().toArray()) {
      if (escaped) {
        regex.append(c < 0x80 ? "\\" : "").appendCodePoint(c);
      } else if (c != escapeCode) {
        inBrackets = c == '[' || (inBrackets && c != ']');
        regex.append(inBrackets && c != '\\' ? Character.toString(c) : similarToRegex(c));
      }
      escaped = !escaped && c == escapeCode;
    }
    return compile(regex.toString(), "");
  }

  /**
   * Finds the next match. After an empty one RE2/J steps on by a char, which may be half a code
   * point.
   */
  public static boolean findNext(Matcher matcher, String text) {
    while (matcher.find()) {
      if (matcher.start() == text.length()
          || !Character.isLowSurrogate(text.charAt(matcher.start()))) {
        return true;
      }
    }
    return false;
  }

  private static int options(String flags) {
    int options = Pattern.DOTALL;
    for (int i = 0; i < flags.length(); i++) {
      options =
          switch (flags.charAt(i)) {
            case 'i' -> options | Pattern.CASE_INSENSITIVE;
            case 'c' -> options & ~Pattern.CASE_INSENSITIVE;
            case 'm', 'n' -> (options | Pattern.MULTILINE) & ~Pattern.DOTALL;
            case 's' -> (options | Pattern.DOTALL) & ~Pattern.MULTILINE;
            case 'g' -> options;
            default ->
                throw new SluiceException(
                    ErrorCode.INVALID_ARGUMENT,
                    "Unknown regular expression flag '" + flags.charAt(i) + "'");
          };
    }
    return options;
  }

  private static String similarToRegex(int c) {
    return switch (c) {
      case '%' -> ".*";
      case '_' -> ".";
      case '.', '^', '$', '\\' -> "\\" + (char) c;
      default -> Character.toString(c);
    };
  }

  /** Counts the tokens, each as often as the repeats around it say. */
  private static void checkSize(String regex) {
    Deque<Long> sizesAtOpening = new ArrayDeque<>();
    long size = 0;
    long last = 0;
    for (Matcher token = TOKEN.matcher(regex); token.find(); ) {
      if (token.group(1) != null) {
        long times = Math.max(1, Long.parseLong(token.group(1)));
        size += last * (times - 1);
        last *= times;
      } else if (token.group().equals("(")) {
        sizesAtOpening.push(size++);
      } else {
        boolean closes = token.group().equals(")") && !sizesAtOpening.isEmpty();
        size++;
        last = closes ? size - sizesAtOpening.pop() : 1;
      }
      if (size > MAX_SIZE || sizesAtOpening.size() > MAX_DEPTH) {
        throw new SluiceException(
            ErrorCode.LIMIT_EXCEEDED,
            "The regular expression " + TextParser.quote(regex) + " is too complex");
      }
    }
  }
}

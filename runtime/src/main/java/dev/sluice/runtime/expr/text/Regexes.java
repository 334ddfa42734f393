package dev.sluice.runtime.expr.text;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.TextParser;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Compiles regular expressions for RE2/J, which matches in time linear in the text. */
public final class Regexes {
  /** RE2/J writes a repeat out in full, so a few nested ones would take all memory. */
  private static final int MAX_SIZE = 20_000;

  private static final int MAX_DEPTH = 200;
  private static final int MAX_LENGTH = 200_000;

  /**
   * Any pattern up to this length compiles in a few milliseconds; some longer ones take seconds.
   */
  private static final int QUICK_LENGTH = 500;

  private static final long STACK_BYTES = 16L << 20;
  private static final long POLL_MILLIS = 10;

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)\\\\[xpP]\\{[^}]*\\}|\\\\.|\\[\\^?\\]?(?:\\\\.|[^\\]])*\\]|\\{(?:\\d+,)?(\\d{1,4}),?\\}|.");

  private Regexes() {}

  /** With PostgreSQL's flags. By default a dot matches a line break too. */
  public static Pattern compile(String regex, String flags) {
    checkLength(regex);
    checkSize(regex);
    int options = options(flags);
    String safe =
        CaseFolding.madeSafe(withWordBoundaries(regex), (options & Pattern.CASE_INSENSITIVE) != 0);
    try {
      return safe.length() <= QUICK_LENGTH
          ? Pattern.compile(safe, options)
          : compileAside(safe, options);
    } catch (PatternSyntaxException e) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "Invalid regular expression " + TextParser.quote(regex) + ": " + e.getDescription(),
          e);
    }
  }

  /** Nothing can stop the compiler, so a cancel leaves it to finish on a thread of its own. */
  private static Pattern compileAside(String regex, int options) {
    CompletableFuture<Pattern> compiled =
        CompletableFuture.supplyAsync(
            () -> Pattern.compile(regex, options),
            work -> {
              Thread thread = new Thread(null, work, "sluice-regex", STACK_BYTES);
              thread.setDaemon(true);
              thread.start();
            });
    while (true) {
      try {
        return compiled.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        CancelPoint.check();
      } catch (ExecutionException e) {
        throw e.getCause() instanceof PatternSyntaxException syntax
            ? syntax
            : SluiceException.from(Objects.requireNonNullElse(e.getCause(), e));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw SluiceException.cancelled();
      }
    }
  }

  /** A matcher that a cancel stops, however long the text and large the pattern. */
  public static Matcher matcher(Pattern pattern, String text) {
    return pattern.matcher(CancellableText.of(text, pattern.programSize()));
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
    checkLength(pattern);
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
    CancelPoint.check();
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
    for (Matcher token = matcher(TOKEN, regex); token.find(); ) {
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
        throw tooComplex(regex);
      }
    }
  }

  private static void checkLength(String regex) {
    CancelPoint.check();
    if (regex.length() > MAX_LENGTH) {
      throw tooComplex(regex);
    }
  }

  private static SluiceException tooComplex(String regex) {
    return new SluiceException(
        ErrorCode.LIMIT_EXCEEDED,
        "The regular expression " + TextParser.quote(regex) + " is too complex");
  }
}

package dev.sluice.formats.catalog;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.nio.file.FileSystems;
import java.nio.file.PathMatcher;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A path with wildcards, cut in two: {@code logs/2024/*}{@code /a?.csv} is the folder {@code
 * logs/2024/} and a pattern for the two levels below it.
 */
record Glob(String folder, String pattern) {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  /** Matching backtracks, so its time grows as a power of this. */
  private static final int MAX_STARS = 8;

  /** Null if there is no wildcard. */
  static @Nullable Glob parse(String path) {
    Matcher wildcard = WILDCARD.matcher(path);
    if (!wildcard.find()) {
      return null;
    }
    int cut = path.lastIndexOf('/', wildcard.start()) + 1;
    return new Glob(path.substring(0, cut), path.substring(cut));
  }

  int depth() {
    return pattern.contains("**") ? Integer.MAX_VALUE : pattern.split("/", -1).length;
  }

  /** Matches paths relative to the folder. */
  PathMatcher matcher() {
    if (pattern.replace("**", "*").chars().filter(c -> c == '*').count() > MAX_STARS) {
      throw invalid("it has more than " + MAX_STARS + " stars", null);
    }
    try {
      // As in a shell, and unlike in Java, **/ also stands for no folder at all.
      return FileSystems.getDefault().getPathMatcher("glob:" + pattern.replace("**/", "{**/,}"));
    } catch (PatternSyntaxException e) {
      throw invalid(e.getDescription(), e);
    }
  }

  private SluiceException invalid(String reason, @Nullable Throwable cause) {
    return new SluiceException(
        ErrorCode.INVALID_ARGUMENT,
        "Invalid pattern '%s%s': %s".formatted(folder, pattern, reason),
        cause);
  }
}

package dev.sluice.cli.script;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.cli.output.Printable;
import dev.sluice.runtime.error.SluiceException;

/**
 * A failure as the user sees it:
 *
 * <pre>
 * Error 42703: Unknown column 'nmae' (line 1, column 8)
 *   SELECT nmae FROM airports
 *          ^
 * </pre>
 */
public final class ErrorReport {
  /** The characters of a long line that are shown on each side of the mistake. */
  private static final int CONTEXT = 50;

  private ErrorReport() {}

  public static String of(SluiceException failure) {
    return heading(failure, failure.getMessage());
  }

  /** Gives the place in the script, where the failure knows only that in its statement. */
  static String of(SluiceException failure, Script.Piece statement) {
    String source = statement.source().isEmpty() ? "" : statement.source() + ", ";
    if (!(failure instanceof SqlError error)) {
      return source.isEmpty()
          ? of(failure)
          : heading(
              failure, failure.getMessage() + " (" + source + "line " + statement.line() + ")");
    }
    String message = error.getMessage();
    int line = statement.line() + error.line() - 1;
    int column = error.line() == 1 ? statement.column() + error.column() - 1 : error.column();
    String cause = message.substring(0, message.lastIndexOf(" (line "));
    return heading(failure, cause + " (" + source + "line " + line + ", column " + column + ")")
        + statement
            .text()
            .lines()
            .skip(Math.max(0, error.line() - 1))
            .findFirst()
            .map(text -> caret(text.replace('\t', ' '), error.column() - 1))
            .orElse("");
  }

  private static String heading(SluiceException failure, String message) {
    return "Error " + failure.code().sqlState() + ": " + Printable.lines(message);
  }

  private static String caret(String line, int index) {
    int at = Math.max(0, Math.min(index, line.length()));
    int from = Math.max(0, at - CONTEXT);
    int to = Math.min(line.length(), at + CONTEXT);
    String before = (from > 0 ? "..." : "") + Printable.of(line.substring(from, at));
    String after = Printable.of(line.substring(at, to)) + (to < line.length() ? "..." : "");
    return "\n  " + before + after + "\n  " + " ".repeat(Printable.width(before)) + "^";
  }
}

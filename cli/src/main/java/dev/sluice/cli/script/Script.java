package dev.sluice.cli.script;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into statements as it arrives. A semicolon ends one unless it is quoted or in a
 * comment; a shell command, which starts with {@code !}, ends with its line.
 */
public final class Script {
  private static final int END = -1;
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  /**
   * A statement or command, and where it starts.
   *
   * @param source the name of its file, or empty
   * @param complete false if the text ended before its semicolon
   */
  public record Piece(String text, String source, int line, int column, boolean complete) {
    public boolean isCommand() {
      return text.startsWith("!");
    }
  }

  private final PushbackReader in;
  private final String source;
  private final StringBuilder text = new StringBuilder();
  private int line = 1;
  private int column;

  public Script(Reader in, String source) {
    this.in = new PushbackReader(in);
    this.source = source;
  }

  public static Script of(String text) {
    return new Script(new StringReader(text), "");
  }

  /** Whether the text ends between statements. */
  public static boolean isComplete(String text) {
    return of(text).rest().stream().allMatch(Piece::complete);
  }

  public List<Piece> rest() {
    return Stream.generate(this::next).takeWhile(Objects::nonNull).toList();
  }

  /** The next piece, without its semicolon and the comments before it; null at the end. */
  public @Nullable Piece next() {
    while (true) {
      text.setLength(0);
      int c = take();
      int startLine = line;
      int startColumn = column;
      if (c == END) {
        return null;
      }
      if (c == '!') {
        skipLine();
        return new Piece(text.toString().strip(), source, startLine, startColumn, true);
      }
      boolean blank = Character.isWhitespace(c) || c == ';' || c == BYTE_ORDER_MARK;
      if (!blank && !skipComment(c)) {
        boolean complete = skipStatement(c);
        text.setLength(text.length() - (complete ? 1 : 0));
        return new Piece(text.toString(), source, startLine, startColumn, complete);
      }
    }
  }

  private boolean skipStatement(int first) {
    int c = first;
    for (; c != END && c != ';'; c = take()) {
      if (c == '\'' || c == '"') {
        skipQuoted(c);
      } else {
        skipComment(c);
      }
    }
    return c == ';';
  }

  /** A doubled quote needs no care: it reads as two strings in a row. */
  private void skipQuoted(int quote) {
    int prefix = text.length() - 2;
    boolean escapes =
        quote == '\''
            && prefix >= 0
            && Character.toUpperCase(text.charAt(prefix)) == 'E'
            && (prefix == 0 || !Character.isJavaIdentifierPart(text.charAt(prefix - 1)));
    for (int c = take(); c != END && c != quote; c = take()) {
      if (escapes && c == '\\') {
        take();
      }
    }
  }

  /** Skips the comment that starts with this character, if one does and it is closed. */
  private boolean skipComment(int first) {
    if (first == '-' && takeIf('-')) {
      skipLine();
      return true;
    }
    if (first == '/' && takeIf('*')) {
      for (int c = take(); c != END; c = take()) {
        if (c == '*' && takeIf('/')) {
          return true;
        }
      }
    }
    return false;
  }

  private void skipLine() {
    int c;
    do {
      c = take();
    } while (c != END && c != '\n');
  }

  private boolean takeIf(char wanted) {
    try {
      int c = in.read();
      if (c != END) {
        in.unread(c);
      }
      return c == wanted && take() == wanted;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private int take() {
    try {
      int c = in.read();
      if (c != END) {
        text.append((char) c);
        line += c == '\n' ? 1 : 0;
        column = c == '\n' ? 0 : column + 1;
      }
      return c;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private SluiceException unreadable(IOException e) {
    String cause = e instanceof CharacterCodingException ? "it is not UTF-8 text" : e.getMessage();
    return new SluiceException(
        ErrorCode.BAD_FILE,
        "Cannot read " + (source.isEmpty() ? "the SQL" : source) + ": " + cause,
        e);
  }
}

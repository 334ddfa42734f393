package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.TextParser;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value inside a JSON text. It is checked once, and then read in place without building a tree.
 */
record JsonText(String text, int start, int end) {
  private static final int MAX_DEPTH = 500;
  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String ESCAPED = "\"\\/\b\f\n\r\t";
  private static final Pattern ATOM =
      Pattern.compile("true|false|null|-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][-+]?\\d++)?");

  /** The one value that a text must be. */
  static JsonText of(String text) {
    JsonText value = read(text, 0, 0, null);
    if (skipBlanks(text, value.end) != text.length()) {
      throw malformed(text);
    }
    return value;
  }

  boolean isObject() {
    return text.charAt(start) == '{';
  }

  boolean isArray() {
    return text.charAt(start) == '[';
  }

  /** The value of an object's member; of the last, if several have the name. */
  @Nullable JsonText member(String name) {
    List<JsonText> parts = isObject() ? parts() : List.of();
    for (int key = parts.size() - 2; key >= 0; key -= 2) {
      if (name.equals(parts.get(key).content())) {
        return parts.get(key + 1);
      }
    }
    return null;
  }

  /** An array's element, from 0, or from -1 backwards. */
  @Nullable JsonText element(long index) {
    List<JsonText> parts = isArray() ? parts() : List.of();
    long place = index < 0 ? parts.size() + index : index;
    return place >= 0 && place < parts.size() ? parts.get((int) place) : null;
  }

  /** An array's elements, or an object's names and values in turn. */
  List<JsonText> parts() {
    List<JsonText> parts = new ArrayList<>();
    read(text, start, 0, parts);
    return parts;
  }

  /** The value as it is written. */
  String source() {
    return text.substring(start, end);
  }

  /**
   * A string without its quotes and escapes, null for JSON's null, and anything else as written.
   */
  @Nullable String content() {
    if (text.charAt(start) != '"') {
      return text.charAt(start) == 'n' ? null : source();
    }
    StringBuilder content = new StringBuilder();
    for (int at = start + 1; at < end - 1; ) {
      char c = text.charAt(at++);
      if (c != '\\') {
        content.append(c);
      } else if (text.charAt(at) == 'u') {
        content.append((char) HexFormat.fromHexDigits(text, at + 1, at + 5));
        at += 5;
      } else {
        content.append(ESCAPED.charAt(ESCAPES.indexOf(text.charAt(at++))));
      }
    }
    return content.toString();
  }

  private static JsonText read(String text, int from, int depth, @Nullable List<JsonText> parts) {
    int start = skipBlanks(text, from);
    char first = charAt(text, start);
    if (first == '"') {
      return new JsonText(text, start, endOfString(text, start));
    }
    if (first == '{' || first == '[') {
      return new JsonText(text, start, endOfList(text, start, depth, parts));
    }
    Matcher atom = ATOM.matcher(text).region(start, text.length());
    if (!atom.lookingAt()) {
      throw malformed(text);
    }
    return new JsonText(text, start, atom.end());
  }

  private static int endOfList(String text, int start, int depth, @Nullable List<JsonText> parts) {
    if (depth == MAX_DEPTH) {
      throw Functions.invalid("JSON may nest " + MAX_DEPTH + " levels deep");
    }
    boolean isObject = text.charAt(start) == '{';
    char close = isObject ? '}' : ']';
    int at = skipBlanks(text, start + 1);
    if (charAt(text, at) == close) {
      return at + 1;
    }
    for (boolean isName = isObject; ; isName = isObject && !isName) {
      JsonText part = read(text, at, depth + 1, null);
      if (parts != null) {
        parts.add(part);
      }
      at = skipBlanks(text, part.end);
      char next = charAt(text, at++);
      if (next == close && !isName) {
        return at;
      }
      if (isName ? next != ':' || text.charAt(part.start) != '"' : next != ',') {
        throw malformed(text);
      }
    }
  }

  private static int endOfString(String text, int start) {
    int at = start + 1;
    for (char c = charAt(text, at++); c != '"'; c = charAt(text, at++)) {
      if (c == '\\') {
        char escape = charAt(text, at++);
        for (int digit = 0; escape == 'u' && digit < 4; digit++) {
          if (!HexFormat.isHexDigit(charAt(text, at++))) {
            throw malformed(text);
          }
        }
        if (escape != 'u' && ESCAPES.indexOf(escape) < 0) {
          throw malformed(text);
        }
      }
    }
    return at;
  }

  private static int skipBlanks(String text, int from) {
    int at = from;
    while (at < text.length() && " \t\n\r".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    return at;
  }

  private static char charAt(String text, int at) {
    if (at >= text.length()) {
      throw malformed(text);
    }
    return text.charAt(at);
  }

  private static SluiceException malformed(String text) {
    return new SluiceException(
        ErrorCode.INVALID_CAST, "Cannot read " + TextParser.quote(text) + " as JSON");
  }
}

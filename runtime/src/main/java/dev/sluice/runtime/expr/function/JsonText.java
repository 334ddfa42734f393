package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.TextParser;
import dev.sluice.runtime.expr.text.CancellableText;
import java.util.HexFormat;
import java.util.Objects;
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
    JsonText value = read(text, 0, 0);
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
    JsonText found = null;
    for (JsonText key = isObject() ? first() : null; key != null; ) {
      JsonText value = Objects.requireNonNull(key.next());
      found = name.equals(key.content()) ? value : found;
      key = value.next();
    }
    return found;
  }

  /** An array's element, from 0, or from -1 backwards. */
  @Nullable JsonText element(long index) {
    long place = index < 0 && isArray() ? size() + index : index;
    JsonText element = isArray() && place >= 0 ? first() : null;
    for (; place > 0 && element != null; place--) {
      element = element.next();
    }
    return element;
  }

  /** The number of an array's elements. */
  int size() {
    int size = 0;
    for (JsonText element = first(); element != null; element = element.next()) {
      size++;
    }
    return size;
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
      CancelPoint.checkAt(content.length());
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

  /** The first of an array's elements, or of an object's names and values. */
  private @Nullable JsonText first() {
    return skipBlanks(text, start + 1) == end - 1 ? null : read(text, start + 1, 0);
  }

  /** The element, name or value after this one. */
  private @Nullable JsonText next() {
    int at = skipBlanks(text, end);
    return text.charAt(at) == ',' || text.charAt(at) == ':' ? read(text, at + 1, 0) : null;
  }

  private static JsonText read(String text, int from, int depth) {
    CancelPoint.check();
    int start = skipBlanks(text, from);
    char first = charAt(text, start);
    if (first == '"') {
      return new JsonText(text, start, endOfString(text, start));
    }
    if (first == '{' || first == '[') {
      return new JsonText(text, start, endOfList(text, start, depth));
    }
    Matcher atom = ATOM.matcher(CancellableText.of(text)).region(start, text.length());
    if (!atom.lookingAt()) {
      throw malformed(text);
    }
    return new JsonText(text, start, atom.end());
  }

  private static int endOfList(String text, int start, int depth) {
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
      JsonText part = read(text, at, depth + 1);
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
      CancelPoint.checkAt(at++);
    }
    return at;
  }

  private static char charAt(String text, int at) {
    CancelPoint.checkAt(at);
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

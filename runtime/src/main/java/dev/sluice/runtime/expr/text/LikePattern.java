package dev.sluice.runtime.expr.text;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.TextParser;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * A compiled pattern of LIKE. The % signs cut it into segments: the first must match at the start
 * of the text, the last at its end, and each of the others as early as it can. That never needs to
 * go back, so {@code 'a%b%c%'} costs one test and two searches.
 */
public final class LikePattern {
  /** Each takes a hundred bytes of the Java heap. */
  private static final int MAX_WILDCARDS = 100_000;

  /** Literal parts with one arbitrary code point, a _ sign, between each two. */
  private static final class Segment {
    final Needle[] parts;
    final Needle head;

    Segment(List<Needle> parts) {
      this.parts = parts.toArray(Needle[]::new);
      this.head = parts.get(0);
    }

    /** Where a match that starts at {@code from} ends, or -1. */
    int matchAt(long address, int from, int end) {
      int at = from;
      for (int i = 0; i < parts.length; i++) {
        CancelPoint.checkAt(i);
        if (i > 0) {
          if (at == end) {
            return -1;
          }
          at = Utf8.skip(address, end, at, 1);
        }
        if (end - at < parts[i].length() || !parts[i].isAt(address + at)) {
          return -1;
        }
        at += parts[i].length();
      }
      return at;
    }

    /** Where the first match from {@code from} on ends, or -1; if {@code last}, only at the end. */
    int find(long address, int from, int end, boolean last) {
      if (last && parts.length == 1) {
        int start = end - head.length();
        return start >= from && head.isAt(address + start) ? end : -1;
      }
      int start = head.find(address, from, end);
      while (start >= 0) {
        CancelPoint.check();
        int stop = matchAt(address, start, end);
        if (last ? stop == end : stop >= 0) {
          return stop;
        }
        start = start == end ? -1 : head.find(address, Utf8.skip(address, end, start, 1), end);
      }
      return -1;
    }
  }

  private final Segment[] segments;

  // Most patterns have a % and no _, and are matched from these alone.
  private final boolean plain;
  private final Needle prefix;
  private final Needle[] infixes;
  private final Needle suffix;

  /** {@code escape} is one code point, or empty for none. */
  public LikePattern(String pattern, String escape) {
    int escapeCode = escapeCode(escape);
    List<Segment> found = new ArrayList<>();
    List<Needle> parts = new ArrayList<>();
    StringBuilder literal = new StringBuilder();
    boolean escaped = false;
    int wildcards = 0;
    for (int at = 0; at < pattern.length(); at = pattern.offsetByCodePoints(at, 1)) {
      CancelPoint.checkAt(at / 2);
      int c = pattern.codePointAt(at);
      if (!escaped && c == escapeCode) {
        escaped = true;
      } else if (escaped || (c != '%' && c != '_')) {
        literal.appendCodePoint(c);
        escaped = false;
      } else if (++wildcards > MAX_WILDCARDS) {
        throw new SluiceException(
            ErrorCode.LIMIT_EXCEEDED,
            "The LIKE pattern " + TextParser.quote(pattern) + " has too many wildcards");
      } else {
        parts.add(Needle.of(literal.toString()));
        literal.setLength(0);
        if (c == '%') {
          found.add(new Segment(parts));
          parts.clear();
        }
      }
    }
    if (escaped) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "The LIKE pattern '" + pattern + "' must not end with the escape character");
    }
    parts.add(Needle.of(literal.toString()));
    found.add(new Segment(parts));
    this.segments = found.toArray(Segment[]::new);
    this.plain = segments.length > 1 && found.stream().allMatch(each -> each.parts.length == 1);
    this.prefix = segments[0].head;
    this.infixes =
        found.stream()
            .limit(segments.length - 1)
            .skip(1)
            .map(each -> each.head)
            .toArray(Needle[]::new);
    this.suffix = segments[segments.length - 1].head;
  }

  /** The code point of an ESCAPE clause, or -1 if it is empty. */
  public static int escapeCode(String escape) {
    if (escape.codePointCount(0, escape.length()) > 1) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "ESCAPE takes one character, not '" + escape + "'");
    }
    return escape.isEmpty() ? -1 : escape.codePointAt(0);
  }

  /** Whether the text whose word is stored at {@code slot} matches. */
  public boolean matches(long slot) {
    long address = Text.address(slot);
    int length = Text.length(Memory.getLong(slot));
    return plain ? matchesPlain(address, length) : matchesSegments(address, length);
  }

  private boolean matchesPlain(long address, int length) {
    int at = prefix.length();
    int end = length - suffix.length();
    if (at > end
        || (at > 0 && !prefix.isAt(address))
        || (end < length && !suffix.isAt(address + end))) {
      return false;
    }
    for (int i = 0; i < infixes.length; i++) {
      CancelPoint.checkAt(i);
      Needle infix = infixes[i];
      int start = infix.find(address, at, end);
      if (start < 0) {
        return false;
      }
      at = start + infix.length();
    }
    return true;
  }

  private boolean matchesSegments(long address, int length) {
    int at = segments[0].matchAt(address, 0, length);
    for (int i = 1; i < segments.length && at >= 0; i++) {
      at = segments[i].find(address, at, length, i == segments.length - 1);
    }
    return at == length;
  }

  /** Writes 1 for each text that matches, and 0 for the others. */
  public void matchAll(long from, long to, int rows) {
    for (int row = 0; row < rows; row++) {
      Memory.putWord(to, row, matches(from + 8L * row) ? 1 : 0);
    }
  }
}

package dev.sluice.runtime.expr.format;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.TextParser;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A layout of dates and times, for writing and for reading them. Names are in English. */
public final class TimeFormat {
  /**
   * A field, or else literal text.
   *
   * @param text the literal; or the field's symbol as written, whose case a name takes
   * @param padded whether the field is filled to its width
   */
  record Item(@Nullable TimeField field, String text, boolean padded) {}

  private static final Map<Character, String> SHORTHANDS =
      Map.of(
          'F',
          "%Y-%m-%d",
          'x',
          "%Y-%m-%d",
          'T',
          "%H:%M:%S",
          'X',
          "%H:%M:%S",
          'c',
          "%Y-%m-%d %H:%M:%S",
          'e',
          "%-d",
          'r',
          "%I:%M:%S %p");

  private static final Pattern DIRECTIVE = Pattern.compile("%.");
  private static final Map<String, String> FROM_MYSQL =
      Map.of(
          "%i",
          "%M", "%s", "%S", "%M", "%B", "%W", "%A", "%c", "%-m", "%k", "%-H", "%h", "%I", "%l",
          "%-I", "%v", "%V", "%x", "%G");

  private static final Pattern JODA_SYMBOL = Pattern.compile("([a-zA-Z])\\1{0,9}|'[^']*'|%");
  private static final Map<String, String> FROM_JODA =
      Stream.of(
              ("yyyy=%Y YYYY=%Y y=%Y Y=%Y yy=%y YY=%y xxxx=%G MMMM=%B MMM=%b MM=%m M=%-m ww=%V w=%-V dd=%d d=%-d DDD=%j D=%-j"
                      + " EEEE=%A EEE=%a E=%a e=%u HH=%H H=%-H hh=%I h=%-I a=%p mm=%M m=%-M ss=%S s=%-S SSS=%g SSSSSS=%f"
                      + " Z=%z ZZ=%z X=%z XX=%z XXX=%z z=%Z ZZZ=%Z")
                  .split(" "))
          .map(pair -> pair.split("="))
          .collect(Collectors.toUnmodifiableMap(pair -> pair[0], pair -> pair[1]));

  private final String layout;
  private final boolean ignoresTail;
  private final List<Item> items = new ArrayList<>();

  private TimeFormat(String layout, boolean ignoresTail) {
    this.ignoresTail = ignoresTail;
    this.layout = layout;
  }

  /** In PostgreSQL's notation, such as {@code FMDD Mon YYYY "at" HH24:MI}. */
  public static TimeFormat ofToChar(String layout) {
    TimeFormat format = new TimeFormat(layout, true);
    for (int at = 0; at < layout.length(); ) {
      at = layout.charAt(at) == '"' ? format.addQuoted(at + 1) : format.addSymbol(at);
    }
    return format;
  }

  /** In strftime's notation, such as {@code %-d %b %Y at %H:%M}. */
  public static TimeFormat ofStrftime(String layout) {
    TimeFormat format = new TimeFormat(layout, false);
    format.addDirectives(layout);
    return format;
  }

  /** In the notation of MySQL and of Trino's date_format, such as {@code %e %b %Y at %H:%i}. */
  public static TimeFormat ofMySql(String layout) {
    TimeFormat format = new TimeFormat(layout, false);
    format.addDirectives(
        DIRECTIVE
            .matcher(layout)
            .replaceAll(found -> FROM_MYSQL.getOrDefault(found.group(), "$0")));
    return format;
  }

  /**
   * In the notation of Joda-Time and of Trino's format_datetime, such as {@code d MMM yyyy 'at'
   * HH:mm}.
   */
  public static TimeFormat ofJoda(String layout) {
    TimeFormat format = new TimeFormat(layout, false);
    format.addDirectives(
        JODA_SYMBOL
            .matcher(layout)
            .replaceAll(found -> Matcher.quoteReplacement(fromJoda(found.group()))));
    return format;
  }

  private static String fromJoda(String symbol) {
    if (!Character.isLetter(symbol.charAt(0))) {
      return symbol.equals("''") ? "'" : symbol.replace("'", "").replace("%", "%%");
    }
    String directive = FROM_JODA.get(symbol);
    if (directive == null) {
      throw SluiceException.unsupported(
          "the symbol " + TextParser.quote(symbol) + " in a date format");
    }
    return directive;
  }

  public String write(LocalDateTime time) {
    StringBuilder text = new StringBuilder();
    for (Item item : items) {
      TimeField field = item.field();
      if (field == null) {
        text.append(item.text());
      } else if (field.inUtc() != null) {
        text.append(field.inUtc());
      } else if (field.words().isEmpty()) {
        String digits = Integer.toString(field.of(time));
        text.append(padding(item.padded() || field.isFraction(), field, digits, "0"))
            .append(digits);
      } else {
        String word = inCaseOf(item.text(), field.word(field.of(time)));
        text.append(word).append(padding(item.padded(), field, word, " "));
      }
    }
    return text.toString();
  }

  /**
   * Fails with a message that quotes the text and the layout. A text without a time zone is in UTC.
   */
  public OffsetDateTime read(String text) {
    try {
      return new TimeReader(text.strip()).read(items, ignoresTail);
    } catch (DateTimeException e) {
      throw new SluiceException(
          ErrorCode.INVALID_CAST,
          "Cannot read %s in the format %s: %s"
              .formatted(TextParser.quote(text), TextParser.quote(layout), e.getMessage()),
          e);
    }
  }

  private static String padding(boolean wanted, TimeField field, String text, String filler) {
    return wanted ? filler.repeat(Math.max(0, field.width - text.length())) : "";
  }

  private static String inCaseOf(String symbol, String word) {
    if (Character.isLowerCase(symbol.charAt(0))) {
      return word.toLowerCase(Locale.ROOT);
    }
    return Character.isLowerCase(symbol.charAt(1)) ? word : word.toUpperCase(Locale.ROOT);
  }

  private int addQuoted(int from) {
    int close = layout.indexOf('"', from);
    int end = close < 0 ? layout.length() : close;
    layout.substring(from, end).chars().forEach(c -> addLiteral((char) c));
    return end + 1;
  }

  private int addSymbol(int at) {
    // TM asks for names in the session's language, which is English, and also drops the padding.
    boolean padded = !layout.regionMatches(true, at, "FM", 0, 2) && !layout.startsWith("TM", at);
    int start = padded ? at : at + 2;
    for (TimeField field : TimeField.values()) {
      for (String symbol : field.symbols.split(" ", -1)) {
        // In lower case, "of" is more likely a word.
        boolean anyCase = field.inUtc() == null;
        if (!symbol.isEmpty() && layout.regionMatches(anyCase, start, symbol, 0, symbol.length())) {
          items.add(new Item(field, layout.substring(start, start + symbol.length()), padded));
          return start + symbol.length();
        }
      }
    }

    addLiteral(layout.charAt(at));
    return at + 1;
  }

  private void addDirectives(String directives) {
    int at = 0;
    while (at < directives.length()) {
      char c = directives.charAt(at++);
      if (c == '%') {
        boolean padded = !directives.startsWith("-", at);
        at += padded ? 0 : 1;
        addDirective(at < directives.length() ? directives.charAt(at++) : ' ', padded);
      } else {
        addLiteral(c);
      }
    }
  }

  private void addDirective(char letter, boolean padded) {
    for (TimeField field : TimeField.values()) {
      if (field.letters.indexOf(letter) >= 0) {
        items.add(new Item(field, "Xx", padded && field.words().isEmpty()));
        return;
      }
    }
    String longhand = SHORTHANDS.get(letter);
    if (longhand != null) {
      addDirectives(longhand);
    } else if (letter == '%') {
      addLiteral('%');
    } else {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "The format " + TextParser.quote(layout) + " has the unknown directive %" + letter);
    }
  }

  private void addLiteral(char c) {
    items.add(new Item(null, String.valueOf(c), false));
  }
}

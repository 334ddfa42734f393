package dev.sluice.formats.csv;

import dev.sluice.formats.file.FileFormat;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user has stated about a file. Whatever is null is detected.
 *
 * @param skip the lines above the table
 */
record CsvOptions(
    @Nullable Integer delimiter,
    @Nullable Integer quote,
    @Nullable Integer escape,
    @Nullable Boolean header,
    @Nullable Integer skip,
    boolean skipBlankRows,
    boolean nullPadding,
    @Nullable Integer comment,
    boolean allText,
    @Nullable Charset encoding,
    List<String> nullTexts,
    List<String> names,
    StatedTypes types,
    @Nullable Integer decimal,
    @Nullable Integer thousands,
    @Nullable DatePattern dateFormat,
    @Nullable DatePattern timestampFormat) {

  /** Stands for a character that the file does not have, such as a quote. */
  static final int NONE = -1;

  private static final List<String> NAMES =
      List.of(
          "delimiter",
          "quote",
          "escape",
          "header",
          "skip",
          "skip_blank_rows",
          "null_padding",
          "comment",
          "all_varchar",
          "encoding",
          "nullstr",
          "names",
          "types",
          "decimal",
          "thousands",
          "dateformat",
          "timestampformat");

  /** Other engines' names for the same options. */
  private static final Map<String, String> ALIASES =
      Map.of(
          "delim",
          "delimiter",
          "sep",
          "delimiter",
          "null",
          "nullstr",
          "decimal_separator",
          "decimal");

  static CsvOptions parse(Map<String, String> given) {
    Given options = new Given(given);
    CsvOptions parsed =
        new CsvOptions(
            options.get("delimiter", text -> character(text, false)),
            options.get("quote", text -> character(text, true)),
            options.get("escape", text -> character(text, true)),
            options.get("header", CsvOptions::truth),
            options.get("skip", CsvOptions::count),
            !Objects.equals(options.get("skip_blank_rows", CsvOptions::truth), false),
            Objects.equals(options.get("null_padding", CsvOptions::truth), true),
            options.get("comment", text -> character(text, true)),
            Objects.equals(options.get("all_varchar", CsvOptions::truth), true),
            options.get("encoding", CsvOptions::charset),
            Objects.requireNonNullElse(options.getList("nullstr", CsvOptions::items), List.of("")),
            Objects.requireNonNullElse(options.getList("names", CsvOptions::list), List.of()),
            Objects.requireNonNullElse(
                options.getList("types", StatedTypes::parse), StatedTypes.EMPTY),
            options.get("decimal", CsvOptions::decimalMark),
            options.get("thousands", text -> character(text, true)),
            options.get("dateformat", DatePattern::new),
            options.get("timestampformat", DatePattern::new));
    requireDifferent("delimiter", parsed.delimiter, "quote", parsed.quoteOrDefault());
    requireDifferent("comment", parsed.comment, "delimiter", parsed.delimiter);
    requireDifferent("decimal", parsed.decimal, "thousands", parsed.thousands);
    return parsed;
  }

  /** The decimal mark, if it is stated or follows from the thousands separator. */
  @Nullable Integer decimalMark() {
    if (decimal != null || thousands == null || (thousands != '.' && thousands != ',')) {
      return decimal;
    }
    return (int) (thousands == '.' ? ',' : '.');
  }

  /** The texts that mean NULL, in UTF-8 and in the code page that the file may be in instead. */
  byte[][] nullBytes() {
    List<byte[]> spellings = new ArrayList<>();
    for (String text : nullTexts) {
      byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
      spellings.add(utf8);
      if (utf8.length > text.length()) {
        Charset legacy = Objects.requireNonNullElse(encoding, WesternText.CHARSET);
        if (legacy.canEncode() && legacy.newEncoder().canEncode(text)) {
          spellings.add(text.getBytes(legacy));
        }
      }
    }
    return spellings.toArray(byte[][]::new);
  }

  List<DatePattern> datePatterns() {
    return Stream.of(dateFormat, timestampFormat).filter(Objects::nonNull).toList();
  }

  int commentOrNone() {
    return comment == null ? NONE : comment;
  }

  int quoteOrDefault() {
    return quote == null ? '"' : quote;
  }

  /** The items of a list, or those between the commas of a text that are outside parentheses. */
  static List<String> list(String text) {
    List<String> items = items(text);
    return (items.size() > 1 ? items : List.of(text.split(",(?![^()]*\\))", -1)))
        .stream().map(String::strip).toList();
  }

  private static List<String> items(String text) {
    return List.of(text.split(FileFormat.LIST_SEPARATOR, -1));
  }

  static SluiceException invalid(String message) {
    return new SluiceException(ErrorCode.INVALID_ARGUMENT, message);
  }

  private static final class Given {
    private final Map<String, String> values = new HashMap<>();

    Given(Map<String, String> given) {
      given.forEach(
          (key, value) -> {
            String lower = key.toLowerCase(Locale.ROOT);
            String name = ALIASES.getOrDefault(lower, lower);
            if (!NAMES.contains(name)) {
              throw invalid(
                  "Unknown CSV option %s; the options are %s"
                      .formatted(key, String.join(", ", NAMES)));
            }
            if (values.put(name, value) != null) {
              throw invalid("The CSV option " + name + " is given twice");
            }
          });
    }

    <T> @Nullable T get(String name, Function<String, T> parser) {
      if (values.getOrDefault(name, "").contains(FileFormat.LIST_SEPARATOR)) {
        throw invalid("The CSV option " + name + " takes one value, not a list");
      }
      return getList(name, parser);
    }

    <T> @Nullable T getList(String name, Function<String, T> parser) {
      String text = values.get(name);
      try {
        return text == null ? null : parser.apply(text);
      } catch (IllegalArgumentException e) {
        String shown = String.join(", ", items(Objects.requireNonNull(text)));
        throw invalid(
            "The CSV option %s cannot be '%s': %s".formatted(name, shown, e.getMessage()));
      }
    }
  }

  private static void requireDifferent(
      String a, @Nullable Integer x, String b, @Nullable Integer y) {
    if (x != null && x.equals(y)) {
      throw invalid("The CSV options %s and %s must differ".formatted(a, b));
    }
  }

  private static int character(String text, boolean mayBeEmpty) {
    if (text.isEmpty() && mayBeEmpty) {
      return NONE;
    }
    if (text.equals("\\t")) {
      return '\t';
    }
    if (!text.matches("[\\x01-\\x7F&&[^\\r\\n0-9]]")) {
      throw new IllegalArgumentException("give one ASCII character, not a digit or a line end");
    }
    return text.charAt(0);
  }

  private static int decimalMark(String text) {
    if (!text.equals(".") && !text.equals(",")) {
      throw new IllegalArgumentException("give '.' or ','");
    }
    return text.charAt(0);
  }

  private static boolean truth(String text) {
    if (!text.matches("(?i)true|false")) {
      throw new IllegalArgumentException("give true or false");
    }
    return Boolean.parseBoolean(text);
  }

  private static int count(String text) {
    if (!text.matches("[0-9]{1,9}")) {
      throw new IllegalArgumentException("give a number of lines");
    }
    return Integer.parseInt(text);
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name.replaceFirst("(?i)^latin-", "latin"));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("give a name such as UTF-8 or windows-1250", e);
    }
  }
}

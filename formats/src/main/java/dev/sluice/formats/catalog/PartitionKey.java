package dev.sluice.formats.catalog;

import dev.sluice.formats.file.Columns;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * A column whose values are in the names of folders, as in {@code year=2024/city=Oslo/a.parquet}.
 *
 * @param values for each file that has one, the value as {@link Values} boxes it
 */
record PartitionKey(Field field, Map<Path, Object> values) {
  /** With no leading zero, which marks a code; and short enough for BIGINT. */
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9][0-9]{0,17}");

  private static final Pattern DATE = Pattern.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}");
  private static final Set<String> NULLS = Set.of("__HIVE_DEFAULT_PARTITION__", "NULL");

  /** The keys in some relative paths, outermost first. */
  static List<PartitionKey> find(Collection<Path> files) {
    Map<String, String> names = new LinkedHashMap<>();
    Map<String, Map<Path, String>> texts = new HashMap<>();
    for (Path file : files) {
      for (int level = 0; level < file.getNameCount() - 1; level++) {
        String[] pair = file.getName(level).toString().split("=", 2);
        if (pair.length == 2 && !pair[0].isEmpty()) {
          String name = unescape(pair[0]);
          names.putIfAbsent(Columns.key(name), name);
          Map<Path, String> ofKey = texts.computeIfAbsent(Columns.key(name), k -> new HashMap<>());
          if (!NULLS.contains(pair[1])) {
            ofKey.put(file, unescape(pair[1]));
          }
        }
      }
    }
    List<PartitionKey> keys = new ArrayList<>();
    names.forEach((key, name) -> keys.add(typed(name, texts.getOrDefault(key, Map.of()))));
    return keys;
  }

  private static PartitionKey typed(String name, Map<Path, String> texts) {
    Type type = Type.VARCHAR;
    Function<String, Object> parse = text -> text;
    if (texts.values().stream().allMatch(INTEGER.asMatchPredicate())) {
      type = Type.BIGINT;
      parse = Long::valueOf;
    } else if (texts.values().stream().allMatch(PartitionKey::isDate)) {
      type = Type.DATE;
      parse = LocalDate::parse;
    }
    Map<Path, Object> values = new HashMap<>();
    for (Map.Entry<Path, String> text : texts.entrySet()) {
      values.put(text.getKey(), parse.apply(text.getValue()));
    }
    return new PartitionKey(new Field(name, type), values);
  }

  private static boolean isDate(String text) {
    try {
      return DATE.matcher(text).matches() && LocalDate.parse(text).toString().equals(text);
    } catch (DateTimeParseException noSuchDay) {
      return false;
    }
  }

  /** Writers spell awkward characters as %2F and the like, but a plus is a plus. */
  private static String unescape(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException plainPercentSign) {
      return text;
    }
  }
}

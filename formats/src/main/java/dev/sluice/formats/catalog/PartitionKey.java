package dev.sluice.formats.catalog;

import dev.sluice.formats.file.ColumnRules;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column whose values are in the names of folders, as in {@code year=2024/city=Oslo/a.parquet}.
 *
 * @param texts for each file that has one, the value as its folder spells it
 */
record PartitionKey(String name, Map<Path, String> texts) {
  /** With no leading zero, which marks a code; and short enough for DECIMAL. */
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9][0-9]{0,37}");

  private static final List<Type> TYPES =
      List.of(Type.BIGINT, Type.decimal(Decimals.MAX_PRECISION, 0), Type.DATE);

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
          names.putIfAbsent(ColumnRules.key(name), name);
          Map<Path, String> ofKey =
              texts.computeIfAbsent(ColumnRules.key(name), k -> new HashMap<>());
          if (!NULLS.contains(pair[1])) {
            ofKey.put(file, unescape(pair[1]));
          }
        }
      }
    }
    List<PartitionKey> keys = new ArrayList<>();
    names.forEach(
        (key, name) -> keys.add(new PartitionKey(name, texts.getOrDefault(key, Map.of()))));
    return keys;
  }

  /** The folder above the outermost key that leads to a path, or else the path itself. */
  static Path above(Path path) {
    Path above = path;
    for (Path at = path; at.getParent() != null; at = at.getParent()) {
      if (FileFinder.name(at).indexOf('=') > 0) {
        above = at.getParent();
      }
    }
    return above;
  }

  /** The type that the values show by themselves. */
  Type type() {
    boolean plain =
        texts.values().stream().allMatch(INTEGER.asMatchPredicate().or(DATE.asMatchPredicate()));
    return TYPES.stream().filter(type -> plain && fits(type)).findFirst().orElse(Type.VARCHAR);
  }

  boolean fits(Type type) {
    return texts.values().stream().allMatch(text -> parse(text, type) != null);
  }

  /** The values in a type that {@link #fits}, as {@link Values} boxes them. */
  Map<Path, Object> values(Type type) {
    Map<Path, Object> values = new HashMap<>();
    texts.forEach((file, text) -> values.put(file, Objects.requireNonNull(parse(text, type))));
    return values;
  }

  private static @Nullable Object parse(String text, Type type) {
    try {
      return switch (type.kind()) {
        case VARCHAR -> text;
        case BOOLEAN -> text.matches("(?i)true|false") ? Boolean.valueOf(text) : null;
        case TINYINT -> Byte.valueOf(text);
        case SMALLINT -> Short.valueOf(text);
        case INTEGER -> Integer.valueOf(text);
        case BIGINT -> Long.valueOf(text);
        case REAL -> Float.valueOf(text);
        case DOUBLE -> Double.valueOf(text);
        case DECIMAL -> decimal(text, type);
        case DATE -> LocalDate.parse(text);
        case TIMESTAMP -> timestamp(text);
        case TIMESTAMP_TZ -> timestamp(text).toInstant(ZoneOffset.UTC);
        default -> null;
      };
    } catch (NumberFormatException | ArithmeticException | DateTimeParseException doesNotFit) {
      return null;
    }
  }

  private static @Nullable BigDecimal decimal(String text, Type type) {
    BigDecimal value =
        text.matches("[-.0-9]+") ? new BigDecimal(text).setScale(type.scale()) : null;
    return value != null && value.precision() <= type.precision() ? value : null;
  }

  private static LocalDateTime timestamp(String text) {
    return DATE.matcher(text).matches()
        ? LocalDate.parse(text).atStartOfDay()
        : LocalDateTime.parse(text.replace(' ', 'T'));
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

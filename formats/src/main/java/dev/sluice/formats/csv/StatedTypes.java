package dev.sluice.formats.csv;

import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The {@code types} option: a type for each column in turn, as in {@code BIGINT, DATE}, or for some
 * columns by name, as in {@code zip VARCHAR, price DECIMAL(9, 2)}.
 */
record StatedTypes(List<Type> inTurn, Map<String, Type> byName) {
  static final StatedTypes EMPTY = new StatedTypes(List.of(), Map.of());

  private static final Pattern ITEM =
      Pattern.compile(
          "(?i)(?:(.+?)[\\s:]+)??(double precision|timestamp with time zone|[a-z]+)"
              + "(?:\\s*\\(\\s*(\\d{1,2})\\s*(?:,\\s*(\\d{1,2})\\s*)?\\))?");

  static StatedTypes parse(String text) {
    List<Type> inTurn = new ArrayList<>();
    Map<String, Type> byName = new LinkedHashMap<>();
    for (String item : CsvOptions.list(text)) {
      Matcher match = ITEM.matcher(item);
      if (!match.matches()) {
        throw new IllegalArgumentException("'" + item + "' is not a type, or a name and a type");
      }
      if (match.group(1) == null) {
        inTurn.add(type(match));
      } else {
        byName.put(match.group(1).replaceAll("^\"(.*)\"$", "$1"), type(match));
      }
    }
    if (!inTurn.isEmpty() && !byName.isEmpty()) {
      throw new IllegalArgumentException("name either all of the columns or none");
    }
    return new StatedTypes(inTurn, byName);
  }

  /** The stated type of each of these columns, or null where there is none. */
  @Nullable Type[] of(List<String> names) {
    if (!inTurn.isEmpty() && inTurn.size() != names.size()) {
      throw CsvOptions.invalid(
          "The CSV option types has %d types for %d columns"
              .formatted(inTurn.size(), names.size()));
    }
    @Nullable Type[] types = inTurn.toArray(new Type[names.size()]);
    byName.forEach((name, type) -> types[position(name, names)] = type);
    return types;
  }

  private static int position(String name, List<String> names) {
    for (int c = 0; c < names.size(); c++) {
      if (names.get(c).equalsIgnoreCase(name)) {
        return c;
      }
    }
    throw CsvOptions.invalid(
        "The CSV option types names %s, but the columns are %s"
            .formatted(name, String.join(", ", names)));
  }

  private static Type type(Matcher match) {
    return switch (match.group(2).toUpperCase(Locale.ROOT)) {
      case "BOOLEAN" -> Type.BOOLEAN;
      case "TINYINT" -> Type.TINYINT;
      case "SMALLINT" -> Type.SMALLINT;
      case "INT", "INTEGER" -> Type.INTEGER;
      case "BIGINT" -> Type.BIGINT;
      case "REAL" -> Type.REAL;
      case "DOUBLE", "DOUBLE PRECISION", "FLOAT" -> Type.DOUBLE;
      case "DECIMAL", "NUMERIC" -> decimal(match.group(3), match.group(4));
      case "VARCHAR", "TEXT" -> Type.VARCHAR;
      case "DATE" -> Type.DATE;
      case "TIME" -> Type.TIME;
      case "TIMESTAMP" -> Type.TIMESTAMP;
      case "TIMESTAMPTZ", "TIMESTAMP WITH TIME ZONE" -> Type.TIMESTAMP_TZ;
      default -> throw new IllegalArgumentException(match.group(2) + " is not a type for CSV");
    };
  }

  private static Type decimal(@Nullable String precision, @Nullable String scale) {
    if (precision == null) {
      throw new IllegalArgumentException("give DECIMAL its digits, as in DECIMAL(18, 2)");
    }
    return Type.decimal(Integer.parseInt(precision), scale == null ? 0 : Integer.parseInt(scale));
  }
}

package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.vector.Type.VARCHAR;

import dev.sluice.runtime.expr.cast.TextParser;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads values out of text that holds JSON. */
final class JsonFunctions {
  private static final double NANOS = 500;
  private static final Pattern STEP =
      Pattern.compile(
          "\\.\"(?<quoted>[^\"]*+)\"|\\.(?<name>[^.\\[*]++)|\\[(?<index>-?\\d{1,9})]|\\[\"(?<key>[^\"]*+)\"]");

  private JsonFunctions() {}

  static void define(Functions table) {
    for (Param place : List.of(TEXT, INT)) {
      extractor(table.define("json_extract", TEXT, place), JsonText::source);
      extractor(table.define("json_extract_string", TEXT, place), JsonText::content);
    }
    extractor(
        table.define("json_extract_scalar", TEXT, TEXT),
        value -> value.isObject() || value.isArray() ? null : value.content());
    table
        .define("json_extract_path_text jsonb_extract_path_text", TEXT, TEXT)
        .variadic()
        .costs(NANOS)
        .boxed(VARCHAR, JsonFunctions::byKeys);
    table
        .define("json_array_length jsonb_array_length", TEXT)
        .costs(NANOS)
        .boxed(
            Type.INTEGER,
            row -> {
              JsonText value = JsonText.of(row.text(0));
              return value.isArray() ? value.size() : null;
            });
  }

  private static void extractor(
      Definition definition, Function<JsonText, @Nullable String> result) {
    definition
        .costs(NANOS)
        .boxed(
            VARCHAR,
            row -> {
              JsonText value = find(JsonText.of(row.text(0)), row.get(1, Object.class));
              return value == null ? null : result.apply(value);
            });
  }

  /** A place is an index, a name, or a path such as {@code $.items[0].id}. */
  private static @Nullable JsonText find(JsonText root, Object place) {
    if (!(place instanceof String path)) {
      return root.element(((Number) place).longValue());
    }
    if (!path.equals("$") && !path.startsWith("$.") && !path.startsWith("$[")) {
      return root.member(path);
    }
    JsonText value = root;
    Matcher step = STEP.matcher(path);
    for (int at = 1; at < path.length() && value != null; at = step.end()) {
      if (!step.region(at, path.length()).lookingAt()) {
        throw Functions.invalid(
            "A JSON path has steps such as .name and [0], unlike " + TextParser.quote(path));
      }
      String name =
          Stream.of("quoted", "name", "key")
              .map(step::group)
              .filter(Objects::nonNull)
              .findAny()
              .orElse(null);
      value =
          name != null ? value.member(name) : value.element(Long.parseLong(step.group("index")));
    }
    return value;
  }

  private static @Nullable String byKeys(Row row) {
    JsonText value = JsonText.of(row.text(0));
    for (int i = 1; i < row.values().length && value != null; i++) {
      String key = row.text(i);
      value =
          value.isArray() && key.matches("-?\\d{1,9}")
              ? value.element(Long.parseLong(key))
              : value.member(key);
    }
    return value == null ? null : value.content();
  }
}

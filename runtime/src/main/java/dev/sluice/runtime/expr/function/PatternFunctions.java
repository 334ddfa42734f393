package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Coercion.integer;
import static dev.sluice.runtime.expr.function.Coercion.text;
import static dev.sluice.runtime.expr.function.Param.INT;
import static dev.sluice.runtime.expr.function.Param.TEXT;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.RowKernel;
import dev.sluice.runtime.expr.text.Regexes;
import dev.sluice.runtime.vector.TextBuilder;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** LIKE and regular expressions. */
final class PatternFunctions {
  private static final int NO_FLAGS = -1;

  /** What a function makes of a matcher that is set on its first argument. */
  private interface Search {
    @Nullable Object apply(Matcher matcher, Row row);
  }

  private PatternFunctions() {}

  static void define(Functions table) {
    defineLike(table);
    Expr none = text("");
    Definition occurs = table.define("regexp_like regexp_matches", TEXT, TEXT, TEXT).defaults(none);
    search(occurs, Type.BOOLEAN, 2, (matcher, row) -> matcher.find());
    Definition whole = table.define("regexp_full_match", TEXT, TEXT, TEXT).defaults(none);
    search(whole, Type.BOOLEAN, 2, (matcher, row) -> matcher.matches());
    Definition replace = table.define("regexp_replace", TEXT, TEXT, TEXT, TEXT).defaults(none);
    search(replace, Type.VARCHAR, 3, PatternFunctions::replace);
    Definition count = table.define("regexp_count", TEXT, TEXT);
    search(count, Type.INTEGER, NO_FLAGS, PatternFunctions::count);
    Definition first =
        table
            .define("regexp_substr", TEXT, TEXT, INT, INT, TEXT, INT)
            .defaults(integer(1), integer(1), none, integer(0));
    search(first, Type.VARCHAR, 4, PatternFunctions::occurrence);
    search(
        table.define("regexp_instr", TEXT, TEXT),
        Type.INTEGER,
        NO_FLAGS,
        (matcher, row) -> matcher.find() ? row.text(0).codePointCount(0, matcher.start()) + 1 : 0);
    search(
        table.define("substring", TEXT, TEXT),
        Type.VARCHAR,
        NO_FLAGS,
        PatternFunctions::firstGroup);
    Definition extract =
        table.define("regexp_extract", TEXT, TEXT, INT, TEXT).defaults(integer(0), none);
    search(extract, Type.VARCHAR, 3, PatternFunctions::extract);
  }

  private static void defineLike(Functions table) {
    Expr backslash = text("\\");
    table.define("like", TEXT, TEXT, TEXT).defaults(backslash).as(PatternFunctions::like);
    table
        .define("ilike", TEXT, TEXT, TEXT)
        .defaults(backslash)
        .as(a -> like(a.stream().map(each -> Functions.call("lower", each)).toList()));
    table
        .define("similar", TEXT, TEXT, TEXT)
        .defaults(backslash)
        .safeWith(Failure.NONE, row -> Regexes.compileSimilar(row.text(1), row.text(2)), 1, 2)
        .boxedPerWorker(
            Type.BOOLEAN,
            () -> {
              Memo<Pattern> patterns = new Memo<>(Regexes::compileSimilar);
              return row ->
                  Regexes.matcher(patterns.get(row.text(1), row.text(2)), row.text(0)).matches();
            });
    table.define("starts_with prefix", TEXT, TEXT).as(a -> likeLiterally(a, "", "%"));
    table.define("ends_with suffix", TEXT, TEXT).as(a -> likeLiterally(a, "%", ""));
    table.define("contains", TEXT, TEXT).as(a -> likeLiterally(a, "%", "%"));
  }

  private static Expr like(List<Expr> arguments) {
    return new Expr.Call(new Like(), arguments, Type.BOOLEAN);
  }

  private static Expr likeLiterally(List<Expr> arguments, String before, String after) {
    Expr literal = arguments.get(1);
    for (String special : List.of("\\", "%", "_")) {
      literal = Functions.call("replace", literal, text(special), text("\\" + special));
    }
    Expr pattern = Functions.call("||", Functions.call("||", text(before), literal), text(after));
    return Functions.call("like", arguments.get(0), pattern);
  }

  /** {@code flags} is the index of the argument that has them. */
  private static void search(Definition definition, Type result, int flags, Search search) {
    definition
        .safeWith(
            Failure.NONE,
            row -> Regexes.compile(row.text(1), flags(row, flags)),
            1,
            Math.max(1, flags))
        .costs(300)
        .boxedPerWorker(
            result,
            () -> {
              Memo<Pattern> patterns = new Memo<>(Regexes::compile);
              return row -> {
                Pattern pattern = patterns.get(row.text(1), flags(row, flags));
                return search.apply(Regexes.matcher(pattern, row.text(0)), row);
              };
            });
  }

  private static String flags(Row row, int index) {
    return index == NO_FLAGS ? "" : row.text(index);
  }

  private static int count(Matcher matcher, Row row) {
    int count = 0;
    while (Regexes.findNext(matcher, row.text(0))) {
      count++;
    }
    return count;
  }

  private static @Nullable String firstGroup(Matcher matcher, Row row) {
    return matcher.find() ? matcher.group(Math.min(1, matcher.groupCount())) : null;
  }

  /** PostgreSQL's arguments: where to start, which match, the flags, and which group. */
  private static @Nullable String occurrence(Matcher matcher, Row row) {
    String text = row.text(0);
    long skipped = Math.max(0, row.integer(2) - 1);
    boolean found =
        skipped <= text.codePointCount(0, text.length())
            && matcher.find(text.offsetByCodePoints(0, (int) skipped));
    for (long seen = 1; found && seen < row.integer(3); seen++) {
      found = Regexes.findNext(matcher, text);
    }
    long group = matcher.groupCount() == 0 && row.integer(5) == 1 ? 0 : row.integer(5);
    return found && group >= 0 && group <= matcher.groupCount() ? matcher.group((int) group) : null;
  }

  /** Empty if nothing matches, as in DuckDB. */
  private static String extract(Matcher matcher, Row row) {
    return matcher.find() ? group(matcher, row.integer(2)) : "";
  }

  /** A group that does not exist, or took no part in the match, is empty. */
  private static String group(Matcher matcher, long index) {
    boolean exists = index >= 0 && index <= matcher.groupCount();
    return exists ? Objects.requireNonNullElse(matcher.group((int) index), "") : "";
  }

  private static RowKernel.LongText replace(Matcher matcher, Row row) {
    String text = row.text(0);
    boolean all = row.text(3).contains("g");
    return result -> {
      int copied = 0;
      for (boolean more = true; more && Regexes.findNext(matcher, text); more = all) {
        result.append(text.substring(copied, matcher.start()));
        substitute(row.text(2), matcher, result);
        copied = matcher.end();
      }
      result.append(text.substring(copied));
    };
  }

  /**
   * In a replacement, \1 to \9 stand for groups, \0 and \& for the match, and \\ for a backslash.
   */
  private static void substitute(String replacement, Matcher matcher, TextBuilder result) {
    for (int i = 0; i < replacement.length(); i++) {
      CancelPoint.checkAt(i / 2);
      int c = replacement.codePointAt(i);
      char next = c == '\\' && i + 1 < replacement.length() ? replacement.charAt(i + 1) : ' ';
      if (next == '&' || (next >= '0' && next <= '9')) {
        result.append(group(matcher, next == '&' ? 0 : next - '0'));
        i++;
      } else {
        result.appendCodePoint(c);
        i += next == '\\' ? 1 : Character.charCount(c) - 1;
      }
    }
  }
}

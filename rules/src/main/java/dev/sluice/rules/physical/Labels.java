package dev.sluice.rules.physical;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.SortKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Spells the parts of operators with the names of their columns. */
final class Labels {
  private static final int MAX_ITEMS = 24;

  private final Columns columns;

  Labels(Columns columns) {
    this.columns = columns;
  }

  String column(int column) {
    return columns.name(column);
  }

  String columns(List<Integer> all) {
    return list(all.stream().map(this::column).toList());
  }

  /** An expression, without brackets round the whole. */
  String expression(Expr expr) {
    String text = withNames(expr.toString());
    boolean bracketed =
        text.startsWith("(") && !(expr instanceof Expr.InList) && !expr.operands().isEmpty();
    return bracketed ? text.substring(1, text.length() - 1) : text;
  }

  /** An expression that is about to stand beside AND. */
  String conjunct(Expr expr) {
    return expr instanceof Expr.Or ? withNames(expr.toString()) : expression(expr);
  }

  String conditions(List<Expr> conditions) {
    return conditions.stream().map(this::conjunct).collect(Collectors.joining(" AND "));
  }

  String call(Enum<?> function, List<Integer> arguments) {
    return function.name().toLowerCase(Locale.ROOT) + "(" + columns(arguments) + ")";
  }

  String order(List<SortKey> keys) {
    List<String> items = new ArrayList<>();
    for (SortKey key : keys) {
      String nulls = key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST";
      items.add(
          column(key.column())
              + (key.descending() ? " DESC" : "")
              + (key.nullsFirst() == key.descending() ? "" : nulls));
    }
    return list(items);
  }

  static String limit(@Nullable Expr offset, @Nullable Expr count) {
    return (count == null ? "" : " " + count) + (offset == null ? "" : " offset " + offset);
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The text after its lead-in, or nothing if there is no text. */
  static String clause(String lead, String text) {
    return text.isEmpty() ? "" : lead + text;
  }

  static String list(List<String> items) {
    return items.size() <= MAX_ITEMS
        ? String.join(", ", items)
        : String.join(", ", items.subList(0, MAX_ITEMS)) + ", ...";
  }

  /** Expressions spell a column as $ and its number, which may also occur between quotes. */
  private String withNames(String text) {
    StringBuilder named = new StringBuilder();
    boolean quoted = false;
    int at = 0;
    while (at < text.length()) {
      char next = text.charAt(at++);
      quoted ^= next == '\'';
      int end = at;
      while (next == '$' && !quoted && end < text.length() && Character.isDigit(text.charAt(end))) {
        end++;
      }
      if (end > at) {
        named.append(column(Integer.parseInt(text, at, end, 10)));
        at = end;
      } else {
        named.append(Character.isISOControl(next) ? ' ' : next);
      }
    }
    return named.toString();
  }
}

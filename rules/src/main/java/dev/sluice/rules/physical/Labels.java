package dev.sluice.rules.physical;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.tune.RuntimeFilters;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Spells operators for EXPLAIN, with the names of their columns. */
final class Labels {
  private static final int MAX_ITEMS = 24;

  private final Columns columns;

  Labels(Columns columns) {
    this.columns = columns;
  }

  /** An operator of which there is nothing to tell but its columns. */
  String carrying(String operator, List<Integer> output) {
    return operator + clause(" ", columns(output));
  }

  String scan(
      Relation.Scan scan, List<Integer> output, List<RuntimeFilters.Placement> runtimeFilters) {
    List<String> tests = new ArrayList<>(scan.filters().stream().map(this::conjunct).toList());
    for (RuntimeFilters.Placement filter : runtimeFilters) {
      int key = filter.join().keys().get(filter.key()).buildColumn();
      tests.add(column(filter.column()) + " IN keys(" + column(key) + ")");
    }
    return "Scan %s (%s)".formatted(scan.source().alias(), columns(output))
        + clause(" where ", String.join(" AND ", tests));
  }

  String project(List<Expr> expressions, List<Integer> output) {
    List<String> items = new ArrayList<>();
    for (int i = 0; i < expressions.size(); i++) {
      String value = expression(expressions.get(i));
      String name = column(output.get(i));
      items.add(value.equals(name) ? name : value + " AS " + name);
    }
    return "Project" + clause(" ", list(items));
  }

  String expand(Relation.Expand expand, List<Integer> output) {
    return "Expand %d ways to %s".formatted(expand.rows().size(), columns(output));
  }

  String join(HashJoin join) {
    List<String> keys = new ArrayList<>();
    for (JoinKey key : join.keys()) {
      String operator =
          switch (key.nulls()) {
            case DISTINCT -> " = ";
            case EQUAL -> " IS NOT DISTINCT FROM ";
            case UNKNOWN -> " IN ";
          };
      keys.add(column(key.probeColumn()) + operator + column(key.buildColumn()));
    }
    return (keys.isEmpty() ? "LoopJoin " : "HashJoin ")
        + word(join.kind())
        + (join.mark() < 0 ? "" : " " + column(join.mark()))
        + clause(" on ", String.join(" AND ", keys))
        + clause(" where ", conditions(join.conditions()));
  }

  String aggregate(Relation.Aggregate aggregate) {
    List<String> items = new ArrayList<>();
    for (Map.Entry<Integer, AggregateCall> entry : aggregate.calls().entrySet()) {
      AggregateCall call = entry.getValue();
      String filter = call.filter() < 0 ? "" : " FILTER (" + column(call.filter()) + ")";
      items.add(call(call.kind(), call.arguments()) + filter + " AS " + column(entry.getKey()));
    }
    return "Aggregate"
        + clause(" ", list(items))
        + clause(" by ", columns(aggregate.keys().toList()));
  }

  String window(Relation.Window window) {
    List<String> items = new ArrayList<>();
    for (Map.Entry<Integer, WindowCall> entry : window.calls().entrySet()) {
      WindowCall call = entry.getValue();
      AggregateCall aggregate = call.aggregate();
      Enum<?> function = aggregate == null ? call.kind() : aggregate.kind();
      items.add(call(function, call.arguments()) + " AS " + column(entry.getKey()));
    }
    return "Window "
        + list(items)
        + clause(" partition by ", columns(window.partition().toList()))
        + clause(" order by ", order(window.order()));
  }

  String sort(Relation.Sort sort) {
    String limit = limit(sort.offset(), sort.count());
    return sort.keys().isEmpty()
        ? "Limit" + limit
        : (sort.count() == null ? "Sort" : "Top") + limit + " by " + order(sort.keys());
  }

  private String column(int column) {
    return columns.name(column);
  }

  String columns(List<Integer> all) {
    return list(all.stream().map(this::column).toList());
  }

  /** An expression, without brackets round the whole. */
  private String expression(Expr expr) {
    String text = withNames(expr.toString());
    boolean bracketed =
        text.startsWith("(") && !(expr instanceof Expr.InList) && !expr.operands().isEmpty();
    return bracketed ? text.substring(1, text.length() - 1) : text;
  }

  /** An expression that is about to stand beside AND. */
  private String conjunct(Expr expr) {
    return expr instanceof Expr.Or ? withNames(expr.toString()) : expression(expr);
  }

  String conditions(List<Expr> conditions) {
    return conditions.stream().map(this::conjunct).collect(Collectors.joining(" AND "));
  }

  private String call(Enum<?> function, List<Integer> arguments) {
    return function.name().toLowerCase(Locale.ROOT) + "(" + columns(arguments) + ")";
  }

  private String order(List<SortKey> keys) {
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

  private static String limit(@Nullable Expr offset, @Nullable Expr count) {
    return (count == null ? "" : " " + count) + (offset == null ? "" : " offset " + offset);
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The text after its lead-in, or nothing if there is no text. */
  private static String clause(String lead, String text) {
    return text.isEmpty() ? "" : lead + text;
  }

  private static String list(List<String> items) {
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

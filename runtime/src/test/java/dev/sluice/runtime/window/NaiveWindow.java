package dev.sluice.runtime.window;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.model.NaiveAggregate;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.plan.WindowFrame;
import dev.sluice.runtime.plan.WindowFrame.Bound;
import dev.sluice.runtime.plan.WindowFrame.Side;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The window functions over one sorted partition, straight from their definitions. */
record NaiveWindow(
    List<List<Object>> rows, List<SortKey> order, Comparator<List<Object>> sequence) {

  Object evaluate(WindowCall call, int i) {
    int size = rows.size();
    return switch (call.kind()) {
      case ROW_NUMBER -> i + 1L;
      case RANK -> count(j -> compare(j, i) < 0) + 1;
      case DENSE_RANK -> count(j -> j <= i && (j == 0 || compare(j - 1, j) != 0));
      case PERCENT_RANK -> count(j -> compare(j, i) < 0) / Math.max(1.0, size - 1);
      case CUME_DIST -> count(j -> compare(j, i) <= 0) / (double) size;
      case NTILE -> tile(i, (Integer) argument(call, 0, i));
      case LAG -> shifted(call, i, -1);
      case LEAD -> shifted(call, i, 1);
      case FIRST_VALUE -> nth(values(call, frame(call.frame(), i)), 1);
      case LAST_VALUE -> nth(reversed(values(call, frame(call.frame(), i))), 1);
      case NTH_VALUE -> nth(values(call, frame(call.frame(), i)), (Integer) argument(call, 1, i));
      case AGGREGATE -> NaiveAggregate.evaluate(call.aggregate(), frame(call.frame(), i));
    };
  }

  private long count(IntPredicate test) {
    return IntStream.range(0, rows.size()).filter(test).count();
  }

  private int compare(int i, int j) {
    return sequence.compare(rows.get(i), rows.get(j));
  }

  private Object argument(WindowCall call, int index, int i) {
    return rows.get(i).get(call.arguments().get(index));
  }

  private long tile(int i, int tiles) {
    int tile = 0;
    for (int covered = 0; covered <= i; tile++) {
      covered += rows.size() / tiles + (tile < rows.size() % tiles ? 1 : 0);
    }
    return tile;
  }

  private Object shifted(WindowCall call, int i, int direction) {
    Integer count = call.arguments().size() > 1 ? (Integer) argument(call, 1, i) : (Integer) 1;
    if (count == null || count == 0) {
      return count == null ? null : argument(call, 0, i);
    }
    List<Object> passed =
        direction * count > 0
            ? values(call, rows.subList(i + 1, rows.size()))
            : reversed(values(call, rows.subList(0, i)));
    boolean useDefault = Math.abs(count) > passed.size() && call.arguments().size() > 2;
    return useDefault ? argument(call, 2, i) : nth(passed, Math.abs(count));
  }

  private static List<Object> values(WindowCall call, List<List<Object>> rows) {
    return rows.stream()
        .map(row -> row.get(call.arguments().get(0)))
        .filter(value -> value != null || !call.ignoreNulls())
        .toList();
  }

  private static List<Object> reversed(List<Object> values) {
    List<Object> copy = new ArrayList<>(values);
    Collections.reverse(copy);
    return copy;
  }

  private static Object nth(List<Object> values, int n) {
    return n <= values.size() ? values.get(n - 1) : null;
  }

  private List<List<Object>> frame(WindowFrame frame, int i) {
    return IntStream.range(0, rows.size())
        .filter(j -> side(frame, frame.start(), i, j) >= 0 && side(frame, frame.end(), i, j) <= 0)
        .filter(j -> !isExcluded(frame, i, j))
        .mapToObj(rows::get)
        .toList();
  }

  private boolean isExcluded(WindowFrame frame, int i, int j) {
    return switch (frame.exclusion()) {
      case NO_OTHERS -> false;
      case CURRENT_ROW -> i == j;
      case GROUP -> compare(i, j) == 0;
      case TIES -> i != j && compare(i, j) == 0;
    };
  }

  /** Whether row j is before, at or after a bound of row i's frame. */
  private int side(WindowFrame frame, Bound bound, int i, int j) {
    if (bound.side() == Side.UNBOUNDED) {
      return 0;
    }
    int sign = bound.side() == Side.PRECEDING ? -1 : 1;
    Object offset = bound.offset() == null ? null : ((Expr.Constant) bound.offset()).value();
    if (frame.unit() == WindowFrame.Unit.ROWS) {
      return j - i - (offset == null ? 0 : sign * (Integer) offset);
    }
    if (offset == null) {
      return compare(j, i);
    }
    SortKey key = order.get(0);
    List<Object> target = new ArrayList<>(rows.get(i));
    target.set(
        key.column(), plus(target.get(key.column()), offset, key.descending() ? -sign : sign));
    return sequence.compare(rows.get(j), target);
  }

  private static Object plus(Object value, Object offset, int sign) {
    if (value instanceof LocalDate date) {
      return date.plusMonths(sign * ((Period) offset).toTotalMonths());
    }
    if (value instanceof Double number) {
      return number + sign * (Integer) offset;
    }
    if (value instanceof BigDecimal number) {
      return number.add(BigDecimal.valueOf((long) sign * (Integer) offset));
    }
    return value == null ? null : (Integer) value + sign * (Integer) offset;
  }
}

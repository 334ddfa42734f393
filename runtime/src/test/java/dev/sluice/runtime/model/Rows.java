package dev.sluice.runtime.model;

import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;

/** Rows of boxed values: random ones, and SQL's order and equality on them. */
public final class Rows {
  public static final Type MONEY = Type.decimal(12, 2);
  public static final Type WIDE = Type.decimal(38, 2);

  private static final double[] ODD_DOUBLES = {
    0.0, -0.0, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
  };
  private static final String[] TEXT_STARTS = {
    "", "a", "a\0", "seven b", "fourteen bytes", "a long start that many values share, ü "
  };

  private Rows() {}

  /** Rows in which column c has about {@code distinct[c]} values, and a tenth is NULL. */
  public static List<List<Object>> random(long seed, int count, List<Type> types, int... distinct) {
    Random random = new Random(seed);
    List<List<Object>> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      List<Object> values = new ArrayList<>();
      for (int c = 0; c < types.size(); c++) {
        values.add(
            random.nextInt(10) == 0 ? null : value(types.get(c), random.nextInt(distinct[c])));
      }
      rows.add(values);
    }
    return rows;
  }

  /** The nth value of a type. The first few are the awkward ones. */
  public static Object value(Type type, int n) {
    int signed = n % 2 == 0 ? n / 2 : -1 - n / 2;
    return switch (type.kind()) {
      case BOOLEAN -> n % 2 == 0;
      case INTEGER -> signed;
      case BIGINT -> n == 1 ? Long.MIN_VALUE : n == 2 ? Long.MAX_VALUE : signed * 1_000_000_007L;
      case DOUBLE -> n < ODD_DOUBLES.length ? ODD_DOUBLES[n] : signed / 4.0;
      case DECIMAL ->
          BigDecimal.valueOf(signed * 37L, 2)
              .multiply(BigDecimal.valueOf(7).pow(type.usesHeap() ? n % 3 * 13 : 0));
      case DATE -> LocalDate.of(2024, 1, 31).plusDays(signed);
      case VARCHAR ->
          TEXT_STARTS[n % TEXT_STARTS.length]
              + (n < TEXT_STARTS.length ? "" : n / TEXT_STARTS.length);
      default -> throw new IllegalArgumentException(type.toString());
    };
  }

  /** Compares two values that are not NULL. */
  @SuppressWarnings("unchecked")
  public static int compare(Object a, Object b) {
    return ((Comparable<Object>) canonical(a)).compareTo(canonical(b));
  }

  public static Comparator<List<Object>> order(List<SortKey> keys) {
    Comparator<List<Object>> order = (a, b) -> 0;
    for (SortKey key : keys) {
      Comparator<Object> values = key.descending() ? (a, b) -> compare(b, a) : Rows::compare;
      order =
          order.thenComparing(
              row -> row.get(key.column()),
              key.nullsFirst() ? Comparator.nullsFirst(values) : Comparator.nullsLast(values));
    }
    return order;
  }

  /** Some columns of a row, as a list that equals another if SQL would group them together. */
  public static List<Object> key(List<Object> row, List<Integer> columns) {
    return columns.stream().map(c -> canonical(row.get(c))).toList();
  }

  public static Map<List<Object>, List<List<Object>>> group(
      List<List<Object>> rows, List<Integer> keys) {
    return rows.stream().collect(Collectors.groupingBy(row -> key(row, keys)));
  }

  /** Whether two results are equal, up to the rounding of doubles. */
  public static boolean agree(Object a, Object b) {
    if (a instanceof Double x && b instanceof Double y && Double.isFinite(x)) {
      return Math.abs(x - y) <= 1e-7 * Math.max(1, Math.abs(x));
    }
    return Objects.equals(a, b);
  }

  private static Object canonical(Object value) {
    return value instanceof Double number ? (Object) (number + 0.0) : value;
  }
}

package dev.sluice.runtime.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds random conditions, as values and as filters, to a plain interpreter. */
class ConditionTest {
  private static final Type WIDE = Type.decimal(38, 1);
  private static final Map<Type, List<Object>> DOMAINS =
      new TreeMap<>(Comparator.comparing(Type::toString));

  static {
    DOMAINS.put(Type.BIGINT, List.of(Long.MIN_VALUE, -1L, 0L, 1L, 5L, 1L << 62, Long.MAX_VALUE));
    DOMAINS.put(Type.DOUBLE, List.of(Double.NEGATIVE_INFINITY, -1.5, -0.0, 0.0, 2.0, Double.NaN));
    DOMAINS.put(
        Type.VARCHAR,
        List.of("", "a", "abcdefg", "abcdefgh", "abcdefghijklmnopq", "abcdefghijklmnopr", "é"));
    DOMAINS.put(
        WIDE,
        Stream.of("-1e30", "-2", "0", "0.5", "1e19", "1e30")
            .<Object>map(text -> new BigDecimal(text).setScale(1))
            .toList());
  }

  private final List<Type> types =
      DOMAINS.keySet().stream().flatMap(type -> Stream.of(type, type)).toList();
  private final Random random = new Random(7);

  @Test
  void randomConditionsAgreeWithTheInterpreter() {
    for (int trial = 0; trial < 600; trial++) {
      Rows rows = new Rows(types.toArray(Type[]::new));
      int nullShare = trial % 3;
      for (int row = 0; row < 40; row++) {
        rows.add(
            types.stream()
                .map(type -> random.nextInt(8) < nullShare ? null : pick(type))
                .toArray());
      }
      Expr condition = condition(trial % 4);
      List<Object> expected = rows.all().stream().map(row -> interpret(condition, row)).toList();
      assertThat(rows.evaluate(condition)).as("%s", condition).isEqualTo(expected);
      for (int percent : new int[] {100, 90, 30}) {
        List<Integer> listed =
            IntStream.range(0, 40).filter(row -> random.nextInt(100) < percent).boxed().toList();
        assertThat(rows.select(condition, listed))
            .as("%s", condition)
            .isEqualTo(
                listed.stream().filter(row -> Boolean.TRUE.equals(expected.get(row))).toList());
      }
    }
  }

  @Test
  void guardedOperandsRaiseNoError() {
    Rows rows = new Rows(Type.INTEGER).add(0).add(5).add((Object) null).add(50).add(0);
    Expr x = rows.column(0);
    Expr zero = Rows.constant(0, Type.INTEGER);
    Expr quotient = Exprs.call(Op.DIVIDE, Type.INTEGER, Rows.constant(10, Type.INTEGER), x);
    Expr isZero = Exprs.test(Op.EQUAL, x, zero);
    Expr positive = Exprs.test(Op.GREATER, quotient, zero);
    Expr and = new Expr.And(List.of(Exprs.test(Op.NOT_EQUAL, x, zero), positive));
    Expr or = new Expr.Or(List.of(isZero, positive));
    Expr minusOneIfZero =
        new Expr.Case(
            List.of(isZero, Rows.constant(-1, Type.INTEGER), Rows.constant(null, Type.INTEGER)),
            Type.INTEGER);

    assertThat(rows.evaluate(and)).containsExactly(false, true, null, false, false);
    assertThat(rows.evaluate(or)).containsExactly(true, true, null, false, true);
    assertThat(
            rows.evaluate(
                new Expr.Case(List.of(isZero, zero, positive, quotient, x), Type.INTEGER)))
        .containsExactly(0, 2, null, 50, 0);
    assertThat(rows.evaluate(new Expr.Coalesce(List.of(minusOneIfZero, quotient), Type.INTEGER)))
        .containsExactly(-1, 2, null, 0, -1);
    assertThat(rows.select(and, List.of(0, 1, 2, 3, 4))).containsExactly(1);
    assertThat(rows.select(or, List.of(0, 1, 2, 3, 4))).containsExactly(0, 1, 4);
    assertThat(rows.select(positive, List.of(1, 2, 3))).containsExactly(1);
    assertThatThrownBy(() -> rows.evaluate(positive)).hasMessage("Division by zero");
  }

  @Test
  void aConstantThatFailsWaitsForARow() {
    Rows rows = new Rows(Type.BOOLEAN).add(false).add((Object) null);
    Expr zero = Rows.constant(0, Type.INTEGER);
    Expr failing = Exprs.call(Op.DIVIDE, Type.INTEGER, zero, zero);
    Expr guarded = new Expr.Case(List.of(rows.column(0), failing, zero), Type.INTEGER);

    assertThat(rows.evaluate(guarded)).containsExactly(0, 0);
    assertThatThrownBy(() -> rows.add(true).evaluate(guarded)).hasMessage("Division by zero");
  }

  @Test
  void findsMembersOfLongLists() {
    for (Type type : List.of(Type.BIGINT, Type.VARCHAR)) {
      IntFunction<Object> value = i -> type.isText() ? "item " + i : (Object) ((long) i << 33);
      Rows rows = new Rows(type);
      IntStream.range(0, 3000).forEach(i -> rows.add(value.apply(i)));
      List<Expr.Constant> thirds =
          IntStream.range(0, 5000)
              .mapToObj(i -> new Expr.Constant(value.apply(3 * i), type))
              .toList();

      assertThat(rows.evaluate(new Expr.InList(rows.column(0), thirds)))
          .isEqualTo(IntStream.range(0, 3000).mapToObj(i -> i % 3 == 0).toList());
    }
  }

  @Test
  void tellsApartTextsOfEqualLengthAndHash() {
    List<String> twins = new ArrayList<>();
    try (MemoryPool pool = new MemoryPool(1 << 20);
        Reservation memory = pool.reserve("test")) {
      Heap heap = new Heap(memory);
      Map<Long, String> seen = new HashMap<>();
      for (long i = 1_000_000_000; twins.isEmpty(); i++) {
        heap.reset();
        String other = seen.put(Heap.header(heap.add("" + i)), "" + i);
        twins.addAll(other == null ? List.of() : List.of(other, "" + i));
      }
    }
    Rows rows = new Rows(Type.VARCHAR).add(twins.get(0)).add(twins.get(1));
    List<Expr.Constant> items =
        twins.stream().map(text -> new Expr.Constant(text, Type.VARCHAR)).toList();

    assertThat(rows.evaluate(Exprs.test(Op.EQUAL, rows.column(0), items.get(1))))
        .containsExactly(false, true);
    assertThat(rows.evaluate(new Expr.InList(rows.column(0), items))).containsExactly(true, true);
  }

  private Object pick(Type type) {
    return DOMAINS.get(type).get(random.nextInt(DOMAINS.get(type).size()));
  }

  private Expr condition(int depth) {
    int column = random.nextInt(types.size());
    if (depth == 0) {
      return test(column);
    }
    List<Expr> operands =
        Stream.generate(() -> random.nextBoolean() ? test(column) : condition(depth - 1))
            .limit(3)
            .toList();
    return switch (random.nextInt(8)) {
      case 0, 1 -> new Expr.And(operands);
      case 2, 3 -> new Expr.Or(operands);
      case 4 -> new Expr.Case(operands, Type.BOOLEAN);
      case 5 -> new Expr.Coalesce(operands, Type.BOOLEAN);
      default -> Exprs.test(random.nextBoolean() ? Op.NOT : Op.IS_TRUE, operands.get(0));
    };
  }

  private Expr test(int index) {
    Type type = types.get(index);
    Expr column = new Expr.Column(index, type);
    Op op = Op.values()[random.nextInt(Op.EQUAL.ordinal(), Op.NOT_DISTINCT.ordinal() + 1)];
    Expr constant = Rows.constant(random.nextInt(12) == 0 ? null : pick(type), type);
    return switch (random.nextInt(7)) {
      case 0 -> Exprs.test(random.nextBoolean() ? Op.IS_NULL : Op.IS_NOT_NULL, column);
      case 1 -> Exprs.test(op, column, new Expr.Column(index ^ 1, type));
      case 2 -> Exprs.test(op, constant, column);
      case 3 -> Exprs.test(random.nextBoolean() ? Op.EQUAL : Op.NOT_EQUAL, column, constant);
      default -> Exprs.test(op, column, constant);
    };
  }

  private static Object interpret(Expr expr, Object[] row) {
    List<Object> values = expr.operands().stream().map(operand -> interpret(operand, row)).toList();
    if (expr instanceof Expr.Column column) {
      return row[column.index()];
    } else if (expr instanceof Expr.Constant constant) {
      return constant.value();
    } else if (expr instanceof Expr.Case) {
      return values.get(Boolean.TRUE.equals(values.get(0)) ? 1 : 2);
    } else if (expr instanceof Expr.Coalesce) {
      return values.stream().filter(Objects::nonNull).findFirst().orElse(null);
    } else if (expr instanceof Expr.Call call) {
      return apply((Op) call.function(), values.get(0), values.get(values.size() - 1));
    }
    Boolean decisive = expr instanceof Expr.Or;
    return values.contains(decisive) ? decisive : values.contains(null) ? null : (Object) !decisive;
  }

  private static Object apply(Op op, Object a, Object b) {
    if (a == null || b == null) {
      return switch (op) {
        case IS_NULL -> true;
        case IS_NOT_NULL, IS_TRUE -> false;
        case NOT_DISTINCT -> a == null && b == null;
        default -> null;
      };
    }
    int order = order(a, b);
    return switch (op) {
      case EQUAL, NOT_DISTINCT, IS_NOT_NULL -> order == 0;
      case NOT_EQUAL, IS_NULL -> order != 0;
      case LESS -> order < 0;
      case LESS_OR_EQUAL -> order <= 0;
      case GREATER -> order > 0;
      case GREATER_OR_EQUAL -> order >= 0;
      default -> a.equals(op == Op.IS_TRUE);
    };
  }

  @SuppressWarnings("unchecked")
  private static int order(Object a, Object b) {
    return a instanceof Double x
        ? Double.compare(x + 0.0, (Double) b + 0.0)
        : ((Comparable<Object>) a).compareTo(b);
  }
}

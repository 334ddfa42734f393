package dev.sluice.runtime.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.Engine;
import dev.sluice.runtime.Plans;
import dev.sluice.runtime.cache.ColumnCache;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.RuntimeFilter;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.statistics.CallingThread;
import dev.sluice.runtime.table.FakeTable;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableScanTest {
  private static final int ID = 0;
  private static final int SMALL = 1;
  private static final int HUGE = 2;
  private static final int TAG = 3;
  private static final int NOTE = 4;
  private static final List<Type> TYPES =
      List.of(Type.BIGINT, Type.BIGINT, Type.BIGINT, Type.VARCHAR, Type.VARCHAR);
  private static final long[] EXTREMES = {Long.MIN_VALUE, -1, 0, 1, Long.MAX_VALUE};

  private final MemoryPool pool = new MemoryPool(1 << 28);
  private final ColumnCache cache = new ColumnCache(pool);
  private FakeTable table = new FakeTable(TYPES, 2, 9000, TableScanTest::cell);
  private int batchRows = 1024;
  private List<Object> parameters = List.of();
  private RuntimeFilter keyFilter;
  private final List<Integer> batchSizes = new ArrayList<>();
  private String details;

  /** A condition, and the same thing said in Java. */
  private record Condition(Expr expr, Predicate<List<Object>> model) {}

  @AfterEach
  void nothingIsLeft() {
    cache.close();
    assertThat(table.openReaders).hasValue(0);
    assertThat(pool.reclaimableBytes() + pool.reservedBytes()).isZero();
    pool.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 1000, 4096})
  void randomFiltersAgreeWithAModelWhateverIsCached(int rows) {
    batchRows = rows;
    table = new FakeTable(TYPES, 2, rows < 10 ? 500 : 9000, TableScanTest::cell);
    List<List<Object>> all = LongStream.range(0, table.rowCount()).mapToObj(table::row).toList();
    Random random = new Random(rows);
    for (int round = 0; round < 40; round++) {
      if (random.nextInt(8) == 0) {
        cache.forget(table);
      }
      List<Condition> conditions =
          Stream.generate(() -> draw(random)).limit(random.nextInt(4)).toList();
      List<Integer> columns = random.ints(random.nextInt(4), 0, TYPES.size()).boxed().toList();
      Expr[] filters = conditions.stream().map(Condition::expr).toArray(Expr[]::new);

      assertThat(scan(columns, filters))
          .as("%s where %s", columns, List.of(filters))
          .isEqualTo(
              all.stream()
                  .filter(row -> conditions.stream().allMatch(c -> c.model().test(row)))
                  .map(row -> columns.stream().map(row::get).toList())
                  .toList());
    }
    assertThat(batchSizes).allMatch(size -> size >= 1 && size <= rows);
  }

  @ParameterizedTest
  @ValueSource(longs = {3 << 20, 1 << 28})
  void manyWorkersSeeEachRowOnce(long memoryLimit) {
    table = new FakeTable(TYPES, 9, 9000, TableScanTest::cell);
    Expr filter = compare(Op.EQUAL, SMALL, 3);
    PlanNode scan =
        new PlanNode.Scan(Plans.id(), table, List.of(ID, TAG), List.of(filter), List.of());
    Set<List<Object>> expected =
        LongStream.range(0, table.rowCount())
            .filter(row -> Objects.equals(cell(row, SMALL), 3L))
            .mapToObj(row -> Arrays.asList(row, cell(row, TAG)))
            .collect(Collectors.toSet());

    try (Engine engine = new Engine(4, memoryLimit)) {
      for (int run = 0; run < 3; run++) {
        List<List<Object>> rows = Plans.rows(engine, scan, 100);
        assertThat(rows).hasSameSizeAs(expected);
        assertThat(new HashSet<>(rows)).isEqualTo(expected);
      }
    }
  }

  @Test
  void fewPartsAreStreamedAtOnceWhenMemoryIsShort() {
    table = new FakeTable(TYPES, 12, 9000, TableScanTest::cell);

    try (Engine engine = new Engine(8, 8 << 20)) {
      assertThat(Plans.rows(engine, Plans.scan(table), 256)).hasSize(12 * 9000);
    }

    assertThat(table.mostOpenReaders.get()).isLessThanOrEqualTo(2);
  }

  @Test
  void chunksAreSkippedByAParameter() {
    scan(List.of(ID));
    parameters = List.of(8999L);

    List<List<Object>> rows =
        scan(
            List.of(ID),
            Exprs.test(Op.EQUAL, table.column(ID), new Expr.Parameter(0, Type.BIGINT)));

    assertThat(rows).containsExactly(List.of(8999L));
    assertThat(details).isEqualTo("808 rows read, 17,192 skipped");
  }

  @Test
  void partsAreSkippedByTheirRangesAndConstants() {
    table =
        new FakeTable(TYPES, 4, 10, (row, c) -> c == TAG ? "part " + row / 10 : cell(row, c)) {
          @Override
          public ValueRange range(int part, int column) {
            return column == ID ? new ValueRange(10L * part, 10L * part + 9) : null;
          }

          @Override
          public Object constant(int part, int column) {
            return column == TAG ? "part " + part : null;
          }
        };

    scan(List.of(), compare(Op.GREATER, ID, 19), text(Op.NOT_EQUAL, TAG, "part 3"));

    assertThat(table.reads).containsExactly(List.of(2, ID, TAG));
  }

  @Test
  void fewSurvivorsAreCollectedIntoLargeBatches() {
    scan(List.of(ID, SMALL));
    batchSizes.clear();

    assertThat(scan(List.of(ID), compare(Op.EQUAL, SMALL, 3))).hasSizeBetween(200, 512);
    assertThat(batchSizes).hasSize(1);
  }

  @Test
  void aFilterThatCanFailStaysBehindItsGuard() {
    // The guard drops little and the division much, so speed alone would swap them.
    Expr quotient = Exprs.call(Op.DIVIDE, Type.BIGINT, number(100), table.column(SMALL));
    Expr division = Exprs.test(Op.EQUAL, quotient, number(100));
    long ones = LongStream.range(0, 18_000).filter(r -> Objects.equals(cell(r, SMALL), 1L)).count();
    batchRows = 64;

    assertThat(scan(List.of(), compare(Op.NOT_EQUAL, SMALL, 0), division)).hasSize((int) ones);
    assertThatThrownBy(() -> scan(List.of(), division)).hasMessageContaining("zero");
  }

  @Test
  void aDictionaryEntryIsJudgedOnlyIfASelectedRowHasIt() {
    table =
        new FakeTable(TYPES, 1, 3000, (row, c) -> c != TAG ? cell(row, c) : row < 9 ? "x" : "5");
    scan(List.of(ID, TAG));
    Expr five = Exprs.test(Op.EQUAL, Exprs.cast(table.column(TAG), Type.BIGINT), number(5));

    assertThat(scan(List.of(), compare(Op.GREATER_OR_EQUAL, ID, 9), five)).hasSize(2991);
  }

  @Test
  void aKeyFilterSkipsByItsRangeAndDropsRows() {
    scan(List.of(ID));
    keyFilter = new CountingKeys(new ValueRange(100, 8000), key -> key % 100 == 0);

    assertThat(scan(List.of(ID)))
        .filteredOn(row -> (long) row.get(0) <= 8000 && (long) row.get(0) >= 100)
        .isEqualTo(LongStream.rangeClosed(1, 80).mapToObj(i -> List.of(100 * i)).toList());
    assertThat(details).isEqualTo("8,192 rows read, 9,808 skipped");
  }

  @Test
  void aKeyFilterThatDropsLittleIsMostlyLeftOut() {
    CountingKeys keys = new CountingKeys(null, key -> true);
    keyFilter = keys;
    batchRows = 64;

    assertThat(scan(List.of(ID))).hasSize(18_000);
    assertThat(keys.rowsSeen().get()).isBetween(1L, 6000L);
  }

  @Test
  void aHostStreamIsReadAnewByEachScan() {
    table =
        new FakeTable(TYPES, 1, 5000, TableScanTest::cell) {
          @Override
          public long rowCount(int part) {
            return 0;
          }

          @Override
          public boolean isCacheable() {
            return false;
          }
        };

    assertThat(scan(List.of())).hasSize(5000);
    assertThat(scan(List.of(NOTE), compare(Op.LESS, ID, 4000))).hasSize(4000);
    assertThat(table.reads).hasSize(2);
    assertThat(pool.reclaimableBytes()).isZero();
  }

  @Test
  void aScanThatEndsEarlyLetsGoOfEverything() {
    try (Engine engine = new Engine(4, 1 << 28)) {
      PlanNode limited = new PlanNode.Limit(Plans.id(), Plans.scan(table), null, number(5));
      assertThat(Plans.rows(engine, limited, 64)).hasSize(5);
      Plans.rows(engine, Plans.scan(table), 1024);
      assertThat(Plans.rows(engine, limited, 64)).hasSize(5);

      engine.forget(table);
      assertThat(engine.memory().reclaimableBytes()).isZero();
    }
  }

  private record CountingKeys(ValueRange range, LongPredicate test, AtomicLong rowsSeen)
      implements RuntimeFilter {
    CountingKeys(ValueRange range, LongPredicate test) {
      this(range, test, new AtomicLong());
    }

    @Override
    public int select(Vector keys, int[] rows, int count) {
      rowsSeen.addAndGet(count);
      int[] kept = Arrays.stream(rows, 0, count).filter(row -> test.test(keys.get(row))).toArray();
      System.arraycopy(kept, 0, rows, 0, kept.length);
      return kept.length;
    }
  }

  private static Object cell(long row, int column) {
    int draw = (int) (Hashing.mix(row * 8 + column) >>> 40);
    if (column != ID && draw % 11 == 0) {
      return null;
    }
    return switch (column) {
      case ID -> row;
      case SMALL -> draw % 50 - 10L;
      case HUGE -> EXTREMES[draw % EXTREMES.length];
      case TAG -> "tag".repeat(draw % 4) + draw % (3 + row / 30);
      default -> "a note of its own " + row;
    };
  }

  private Condition draw(Random random) {
    int column = random.nextInt(TYPES.size());
    Op op = Op.values()[Op.EQUAL.ordinal() + random.nextInt(6)];
    Object value = cell(random.nextLong(table.rowCount()), column);
    Expr.Constant constant = new Expr.Constant(value, TYPES.get(column));
    Expr operand = table.column(column);
    Predicate<List<Object>> model = row -> holds(op, row.get(column), value);
    return switch (random.nextInt(value == null ? 5 : 7)) {
      case 0 -> new Condition(Exprs.test(Op.IS_NULL, operand), row -> row.get(column) == null);
      case 1 -> new Condition(Exprs.test(Op.IS_NOT_NULL, operand), row -> row.get(column) != null);
      case 2 -> new Condition(Exprs.test(op.mirrored(), constant, operand), model);
      case 5 ->
          new Condition(
              new Expr.InList(operand, List.of(constant)), row -> value.equals(row.get(column)));
      case 6 -> {
        Condition other = draw(random);
        Expr either = new Expr.Or(List.of(Exprs.test(op, operand, constant), other.expr()));
        yield new Condition(either, model.or(other.model()));
      }
      default -> new Condition(Exprs.test(op, operand, constant), model);
    };
  }

  private static boolean holds(Op op, Object a, Object b) {
    if (a == null || b == null) {
      return false;
    }
    int order = a instanceof Long x ? x.compareTo((Long) b) : ((String) a).compareTo((String) b);
    return switch (op) {
      case EQUAL -> order == 0;
      case NOT_EQUAL -> order != 0;
      case LESS -> order < 0;
      case LESS_OR_EQUAL -> order <= 0;
      case GREATER -> order > 0;
      default -> order >= 0;
    };
  }

  private Expr compare(Op op, int column, long value) {
    return Exprs.test(op, table.column(column), number(value));
  }

  private Expr text(Op op, int column, String value) {
    return Exprs.test(op, table.column(column), new Expr.Constant(value, Type.VARCHAR));
  }

  private static Expr number(long value) {
    return new Expr.Constant(value, Type.BIGINT);
  }

  private List<List<Object>> scan(List<Integer> columns, Expr... filters) {
    List<PlanNode.RuntimeFilterRef> refs = List.of(new PlanNode.RuntimeFilterRef(ID, 0, 0));
    PlanNode.Scan node = new PlanNode.Scan(1, table, columns, List.of(filters), refs);
    List<List<Object>> rows = new ArrayList<>();
    try (Reservation memory = pool.reserve("scan")) {
      OperatorContext context =
          new OperatorContext(1, batchRows, memory, null, parameters, Instant.EPOCH, true);
      TableScan scan = new TableScan(node, context, cache, ref -> keyFilter);
      CallingThread.run(
          scan,
          batch -> {
            batchSizes.add(batch.rows());
            rows.addAll(Plans.rows(batch));
          });
      details = scan.details().get(0);
    }
    return rows;
  }
}

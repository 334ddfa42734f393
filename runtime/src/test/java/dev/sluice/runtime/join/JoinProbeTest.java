package dev.sluice.runtime.join;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.Engine;
import dev.sluice.runtime.Plans;
import dev.sluice.runtime.Query;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.policy.Policy;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compares every kind of join with {@link JoinModel}, on seeded data that forces each path. */
class JoinProbeTest {
  /** Kinds of key, each of which takes its own way through the coder and the indexes. */
  enum Keys {
    DENSE(Type.INTEGER, n -> n - 5),
    SPARSE(Type.BIGINT, n -> n * 2654435761L),
    WHOLE_RANGE(Type.BIGINT, n -> n == 1 ? Long.MIN_VALUE : n == 2 ? Long.MAX_VALUE : -n),
    NEARLY_WHOLE_RANGE(Type.BIGINT, n -> n == 0 ? 0 : Hashing.mix(n)),
    DOUBLES(Type.DOUBLE, n -> n == 0 ? -0.0 : n == 1 ? 0.0 : n == 2 ? Double.NaN : n - 6.5),
    SHORT_TEXT(Type.VARCHAR, n -> n == 0 ? "" : "k" + n),
    LONG_TEXT(Type.VARCHAR, n -> n % 3 == 0 ? "k" + n : "a key that needs the heap " + n),
    WIDE_DECIMAL(Type.decimal(38, 0), n -> BigDecimal.valueOf(n - 3).pow(n % 2 == 0 ? 1 : 9));

    final Type type;
    final IntFunction<Object> value;

    Keys(Type type, IntFunction<Object> value) {
      this.type = type;
      this.value = value;
    }
  }

  @ParameterizedTest
  @EnumSource(JoinKind.class)
  void agreesWithTheModel(JoinKind kind) {
    for (int threads : new int[] {1, 4}) {
      try (Engine engine = new Engine(threads, 256 << 20)) {
        for (int seed = 0; seed < 60; seed++) {
          Random random = new Random(seed * 31L + threads + 1000L * kind.ordinal());
          check(engine, kind, random, new int[] {0, 1, 9, 120}[random.nextInt(4)], 100);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(JoinKind.class)
  void agreesWithTheModelWhenItSpills(JoinKind kind) {
    int spilled = 0;
    try (Engine engine = new Engine(3, 512 << 10)) {
      for (int seed = 0; seed < 8; seed++) {
        Random random = new Random(seed * 17L + 1000L * kind.ordinal());
        spilled += check(engine, kind, random, 3500, 25).contains("rounds") ? 1 : 0;
      }
    }
    assertThat(spilled).isPositive();
  }

  @ParameterizedTest
  @EnumSource(JoinKind.class)
  void agreesWithTheModelWhenFewKeysRepeat(JoinKind kind) {
    List<Type> types = List.of(Type.BIGINT, Type.VARCHAR, Type.INTEGER);
    List<Object[]> build = new ArrayList<>();
    for (int n = 0; n < 5000; n++) {
      int key = n % 100 == 0 ? 7 : n % 70 == 0 ? n - 1 : n;
      build.add(
          new Object[] {
            Keys.SPARSE.value.apply(key), Keys.LONG_TEXT.value.apply(key), n % 9 == 0 ? null : n
          });
    }
    List<Object[]> probe = build.stream().skip(1).limit(150).toList();
    try (Engine engine = new Engine(3, 64 << 20);
        Reservation memory = engine.memory().reserve("tables")) {
      for (int column = 0; column < 2; column++) {
        JoinModel model =
            new JoinModel(
                kind, List.of(new JoinKey(column, column, JoinKey.Nulls.DISTINCT)), false);
        PlanNode.Join join =
            model.node(
                Plans.scan(Plans.table(memory, types, probe)),
                new PlanNode.Build(Plans.id(), Plans.scan(Plans.table(memory, types, build))));
        List<List<Object>> rows = new ArrayList<>();
        run(engine, join, Policy.PROGRESSIVE, 64, rows);
        assertThat(counts(rows)).isEqualTo(counts(model.rows(probe, build)));
      }
    }
  }

  @Test
  void aScanDropsRowsByTheKeysOfABuild() {
    for (Keys keys : Keys.values()) {
      try (Engine engine = new Engine(2, 64 << 20);
          Reservation memory = engine.memory().reserve("tables")) {
        List<Type> types = List.of(keys.type, keys.type, Type.INTEGER);
        Random random = new Random(keys.ordinal());
        List<Object[]> probe = rows(random, keys, keys, 3000, 1000);
        List<Object[]> build = rows(random, keys, keys, 40, 1000);
        PlanNode.Build built =
            new PlanNode.Build(Plans.id(), Plans.scan(Plans.table(memory, types, build)));
        PlanNode.Scan filtered =
            new PlanNode.Scan(
                Plans.id(),
                Plans.table(memory, types, probe),
                List.of(0, 1, 2),
                List.of(),
                List.of(new PlanNode.RuntimeFilterRef(1, built.id(), 0)));
        JoinModel model =
            new JoinModel(
                JoinKind.INNER, List.of(new JoinKey(1, 1, JoinKey.Nulls.DISTINCT)), false);
        List<List<Object>> rows = new ArrayList<>();
        Profile profile = run(engine, model.node(filtered, built), Policy.PROGRESSIVE, 64, rows);

        assertThat(counts(rows)).as("%s", keys).isEqualTo(counts(model.rows(probe, build)));
        assertThat(profile.nodes().get(filtered.id()).rows()).as("%s", keys).isLessThan(1500);
      }
    }
  }

  @Test
  void anIndexWithAPrefilterFindsEveryKeyAndNoOther() {
    int keys = 1_200_000;
    try (Engine engine = new Engine(2, 64 << 20);
        Reservation memory = engine.memory().reserve("index")) {
      HashIndex index = new HashIndex(keys * 2 / 3 + 1, memory);
      index.block().zeroed();
      Codes codes = new Codes(1000);
      codes.count = 1000;
      long marks = memory.allocate(8000).address();
      for (int batch = 0; batch < keys / 1000; batch++) {
        long first = batch * 1000L;
        Arrays.setAll(codes.codes, i -> 4 * (first + i));
        index.insert(codes, batch * 1000, marks);
      }
      engine.run(((Phase.Emit) index.seal(memory)).source(), () -> {});
      long[] found = new long[1000];
      for (int batch = 0; batch < 4 * keys / 1000; batch++) {
        long first = batch * 1000L;
        Arrays.setAll(codes.codes, i -> first + i);
        index.lookup(codes, found);
        long[] expected =
            Arrays.stream(codes.codes)
                .map(code -> code % 4 == 0 ? Ranges.pack((int) (code / 4), 1) : 0)
                .toArray();
        assertThat(found).isEqualTo(expected);
      }
      assertThat(codes.prefilterRest).isZero();
    }
  }

  @Test
  void anIndexThatWasSizedTooSmallSaysSo() {
    try (MemoryPool pool = new MemoryPool(1 << 20);
        Reservation memory = pool.reserve("index")) {
      HashIndex index = new HashIndex(1, memory);
      index.block().zeroed();
      Codes codes = new Codes(100);
      Arrays.setAll(codes.codes, i -> i);
      codes.count = 100;
      index.insert(codes, 0, memory.allocate(800).address());
      assertThat(index.isOverfull()).isTrue();
    }
  }

  /** Runs one random join, and returns the join's details. */
  private static String check(
      Engine engine, JoinKind kind, Random random, int buildRows, int maxProbeRows) {
    Keys first = Keys.values()[random.nextInt(Keys.values().length)];
    Keys second = Keys.values()[random.nextInt(Keys.values().length)];
    int distinct = new int[] {1, 4, 30, 3000}[random.nextInt(4)];
    List<Object[]> build = rows(random, first, second, buildRows, distinct);
    List<Object[]> probe = rows(random, first, second, random.nextInt(maxProbeRows), distinct + 2);
    JoinModel model = model(kind, random);
    List<Type> types = List.of(first.type, second.type, Type.INTEGER);
    Policy policy = random.nextBoolean() ? Policy.PROGRESSIVE : Policy.values()[random.nextInt(5)];
    int batchRows = new int[] {1, 7, 50, 1024}[random.nextInt(4)];
    try (MemoryPool pool = new MemoryPool(64 << 20);
        Reservation memory = pool.reserve("tables")) {
      PlanNode.Join join =
          model.node(
              Plans.scan(Plans.table(memory, types, probe)),
              new PlanNode.Build(Plans.id(), Plans.scan(Plans.table(memory, types, build))));
      List<List<Object>> rows = new ArrayList<>();
      Profile profile = run(engine, join, policy, batchRows, rows);
      assertThat(counts(rows))
          .as("%s on %s and %s, %s, batches of %d", model, first, second, policy, batchRows)
          .isEqualTo(counts(model.rows(probe, build)));
      assertThat(engine.memory().reservedBytes()).isZero();
      return profile.nodes().get(join.id()).details().toString();
    }
  }

  private static Profile run(
      Engine engine, PlanNode node, Policy policy, int batchRows, List<List<Object>> rows) {
    QueryOptions options = QueryOptions.of(policy, batchRows).profiled();
    try (Query query = engine.start(Plans.query(node, engine.threads()), options)) {
      for (Batch batch = query.next(); batch != null; batch = query.next()) {
        rows.addAll(Plans.rows(batch));
      }
      return query.profile();
    }
  }

  private static JoinModel model(JoinKind kind, Random random) {
    if (kind == JoinKind.MARK && random.nextInt(3) == 0) {
      return new JoinModel(kind, List.of(new JoinKey(0, 0, JoinKey.Nulls.UNKNOWN)), false);
    }
    List<JoinKey> keys = new ArrayList<>();
    for (int k = new int[] {0, 1, 1, 2, 2}[random.nextInt(5)]; k > 0; k--) {
      JoinKey.Nulls nulls = random.nextInt(3) == 0 ? JoinKey.Nulls.EQUAL : JoinKey.Nulls.DISTINCT;
      keys.add(new JoinKey(k - 1, k - 1, nulls));
    }
    return new JoinModel(kind, keys, random.nextBoolean());
  }

  private static List<Object[]> rows(
      Random random, Keys first, Keys second, int count, int distinct) {
    int nullOdds = random.nextBoolean() ? 8 : Integer.MAX_VALUE;
    List<Object[]> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Object[] row = {
        first.value.apply(random.nextInt(distinct)),
        second.value.apply(random.nextInt(distinct)),
        random.nextInt(20)
      };
      Arrays.setAll(row, c -> random.nextInt(nullOdds) == 0 ? null : row[c]);
      rows.add(row);
    }
    return rows;
  }

  private static Map<List<Object>, Long> counts(List<List<Object>> rows) {
    return rows.stream().collect(Collectors.groupingBy(row -> row, Collectors.counting()));
  }
}

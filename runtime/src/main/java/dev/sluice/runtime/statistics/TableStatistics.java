package dev.sluice.runtime.statistics;

import dev.sluice.runtime.cache.CachedChunk;
import dev.sluice.runtime.cache.ColumnCache;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.table.Statistics;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measures tables when first asked. The answers are kept with the table in the cache, so this
 * object is cheap and may serve a single statement. Tables that can be read only once are not read.
 */
public final class TableStatistics implements Statistics {
  /** Up to this many rows are read sooner by the calling thread than by waking the workers. */
  private static final long FEW_ROWS = 1 << 15;

  private static final int MAX_REMEMBERED_CONDITIONS = 1024;

  /** What has been measured of one table. Two threads that ask at once both measure. */
  private record Known(Map<List<Integer>, Column> columns, Map<Expr, OptionalDouble> conditions) {
    Known() {
      this(new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
    }
  }

  /** Makes one worker's observer, for columns of these types in runs of up to that many rows. */
  private interface ObserverFactory<T> {
    T create(Reservation memory, List<Type> types, int capacity);
  }

  private final ColumnCache cache;
  private final MemoryPool pool;
  private final Consumer<Source> runner;

  /**
   * @param runner runs a source that has no output to its end, on the workers
   */
  public TableStatistics(ColumnCache cache, MemoryPool pool, Consumer<Source> runner) {
    this.cache = cache;
    this.pool = pool;
    this.runner = runner;
  }

  @Override
  public long rowCount(Table table) {
    return table.rowCount();
  }

  @Override
  public Column column(Table table, int column) {
    return values(table, List.of(column));
  }

  @Override
  public boolean neverNull(Table table, int column) {
    return table.isCacheable()
        && SamplingPass.coversAll(table, new int[] {column}, pool.limit())
        && column(table, column).nullShare() == 0;
  }

  @Override
  public double distinct(Table table, List<Integer> columns) {
    if (columns.isEmpty()) {
      return 1;
    }
    Column values = values(table, columns.stream().distinct().sorted().toList());
    return values.distinct() + (values.nullShare() > 0 ? 1 : 0);
  }

  @Override
  public OptionalDouble selectivity(Table table, Expr condition) {
    if (!table.isCacheable() || Exprs.contains(condition, Expr.Parameter.class::isInstance)) {
      return OptionalDouble.empty();
    }
    Map<Expr, OptionalDouble> known = known(table).conditions();
    OptionalDouble share = known.get(condition);
    if (share == null) {
      int[] read = Exprs.columns(condition).stream().toArray();
      Expr compact = Exprs.remap(condition, column -> Arrays.binarySearch(read, column));
      share =
          observe(
                  table,
                  read,
                  (memory, types, rows) -> new FilterSampler(compact, memory, types, rows))
              .reduce(FilterSampler::merge)
              .map(FilterSampler::share)
              .orElse(OptionalDouble.empty());
      if (known.size() >= MAX_REMEMBERED_CONDITIONS) {
        known.clear();
      }
      known.put(condition, share);
    }
    return share;
  }

  private Column values(Table table, List<Integer> columns) {
    if (!table.isCacheable()) {
      return new Column((double) table.rowCount(), 0, null, Map.of());
    }
    Map<List<Integer>, Column> known = known(table).columns();
    Column values = known.get(columns);
    if (values == null) {
      int[] read = columns.stream().mapToInt(Integer::intValue).toArray();
      values =
          observe(table, read, ValueCounter::new)
              .reduce(ValueCounter::merge)
              .map(counter -> counter.conclude(table.rowCount(), range(table, read, counter)))
              .orElse(new Column(0, 0, null, Map.of()));
      known.put(columns, values);
    }
    return values;
  }

  /** The bounds that were seen if all rows were, or else those that all parts declare. */
  private static @Nullable ValueRange range(Table table, int[] columns, ValueCounter counter) {
    if (columns.length > 1 || !table.fields().get(columns[0]).type().isPlain()) {
      return null;
    }
    ValueRange all = counter.range();
    for (int part = 0; counter.rows() < table.rowCount() && part < table.partCount(); part++) {
      ValueRange range = table.range(part, columns[0]);
      if (range == null) {
        return null;
      }
      if (range.min() <= range.max()) {
        all = new ValueRange(Math.min(all.min(), range.min()), Math.max(all.max(), range.max()));
      }
    }
    return all;
  }

  /** The observers that took part, whose native memory is gone by then. */
  private <T extends SamplingPass.Observer> Stream<T> observe(
      Table table, int[] columns, ObserverFactory<T> factory) {
    List<Type> types = Arrays.stream(columns).mapToObj(c -> table.fields().get(c).type()).toList();
    Queue<T> observers = new ConcurrentLinkedQueue<>();
    try (Reservation memory = pool.reserve("statistics of " + table.name())) {
      SamplingPass pass = new SamplingPass(table, columns, cache, memory);
      int capacity = (int) Math.min(CachedChunk.ROWS, pass.rows());
      Source source =
          pass.source(
              () -> {
                T observer = factory.create(memory, types, capacity);
                observers.add(observer);
                return observer;
              });
      if (pass.rows() <= FEW_ROWS) {
        CallingThread.run(source);
      } else {
        runner.accept(source);
      }
    }
    return observers.stream();
  }

  private Known known(Table table) {
    return cache.notes(table, Known.class, Known::new);
  }
}

package dev.sluice.cli.server;

import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.NamedRelation;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.adapter.session.Result;
import dev.sluice.runtime.expr.cast.BatchCast;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Serves a driver of the protocol's first revision, whose intervals are either whole months or a
 * length of time. A column of intervals that can be both comes as whichever its first rows are, and
 * as text if they are neither.
 */
record FirstRevisionBackend(Backend backend) implements Backend {
  @Override
  public Prepared prepare(String sql, Cancellation cancellation) {
    Prepared prepared = backend.prepare(sql, cancellation);
    return new Prepared(
        sql,
        prepared.parameters().stream().map(type -> known(type, List.of())).toList(),
        known(prepared.columns(), null));
  }

  @Override
  public Result execute(
      String sql, List<? extends @Nullable Object> parameters, Cancellation cancellation) {
    Result result = backend.execute(sql, parameters, cancellation);
    if (!(result instanceof Result.Rows rows)
        || known(rows.columns(), null).equals(rows.columns())) {
      return result;
    }
    try {
      return new CastRows(rows);
    } catch (RuntimeException | Error e) {
      rows.close();
      throw e;
    }
  }

  @Override
  public List<NamedRelation> relations(Cancellation cancellation) {
    return backend.relations(cancellation);
  }

  @Override
  public List<Field> columns(String relation, Cancellation cancellation) {
    return known(backend.columns(relation, cancellation), null);
  }

  @Override
  public List<String> functions() {
    return backend.functions();
  }

  @Override
  public boolean isAlive(Duration timeout) {
    return backend.isAlive(timeout);
  }

  @Override
  public void close() {
    backend.close();
  }

  private static List<Field> known(List<Field> fields, @Nullable Batch first) {
    List<Field> known = new ArrayList<>();
    for (Field field : fields) {
      List<Interval> values =
          first == null || !field.type().equals(Type.INTERVAL)
              ? List.of()
              : Interval.values(first.column(known.size()), first.rows()).toList();
      known.add(new Field(field.name(), known(field.type(), values)));
    }
    return known;
  }

  private static Type known(Type type, List<Interval> first) {
    if (!type.isInterval() || !type.usesHeap()) {
      return type;
    }
    return Stream.of(Type.INTERVAL_MICROS, Type.INTERVAL_MONTHS)
        .filter(simple -> first.stream().allMatch(value -> value.fits(simple)))
        .findFirst()
        .orElse(Type.VARCHAR);
  }

  private static final class CastRows implements Result.Rows {
    private final Result.Rows rows;
    private final List<Field> columns;
    private final MemoryPool pool;
    private final Reservation memory;
    private final BatchCast cast;
    private final @Nullable Batch first;
    private boolean started;

    CastRows(Result.Rows rows) {
      this.rows = rows;
      this.first = rows.next();
      this.columns = known(rows.columns(), first);
      this.pool = new MemoryPool(Long.MAX_VALUE);
      this.memory = pool.reserve("one batch of intervals");
      this.cast = new BatchCast(memory, columns.stream().map(Field::type).toList());
    }

    @Override
    public List<Field> columns() {
      return columns;
    }

    @Override
    public @Nullable Batch next() {
      Batch batch = started ? rows.next() : first;
      started = true;
      return batch == null ? null : cast.apply(batch);
    }

    @Override
    public double progress() {
      return rows.progress();
    }

    @Override
    public void close() {
      try (pool;
          memory;
          cast) {
        rows.close();
      }
    }
  }
}

package dev.sluice.adapter.session;

import dev.sluice.adapter.sql.Binder;
import dev.sluice.formats.catalog.FolderCatalog;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.simulate.Simulation;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One connection: its settings, tables and views, and the statements that run on them.
 *
 * <p>Any thread may call any method. Statements start one at a time, but the rows of several may be
 * open at once. Every failure is a {@link SluiceException}.
 */
public final class Session implements AutoCloseable {
  private static final long LOCK_POLL_MILLIS = 20;

  private final SessionState state;
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Cancellation running;

  private Session(SessionState state) {
    this.state = state;
  }

  /** Opens a session whose tables are the files of a folder, if one is given. */
  public static Session open(@Nullable Path folder, Settings settings, Access access) {
    return open(folder, settings, access, "");
  }

  /** The same for a user who has a name. */
  public static Session open(@Nullable Path folder, Settings settings, Access access, String user) {
    return new Session(new SessionState(folder, settings, access, user));
  }

  public Settings settings() {
    return state.settings();
  }

  /** As the SET statement does, with the limits of this session's {@link Access}. */
  public void set(String name, String value) {
    change(() -> state.set(name, value));
  }

  /** Whether queries from now on record a {@link Result.Rows#profile}. */
  public void setProfiling(boolean profiling) {
    state.setProfiling(profiling);
  }

  /** Checks a statement, and tells what it takes and gives, without running it. */
  public Prepared prepare(String sql, Cancellation cancellation) {
    return planning(cancellation, execution -> execution.prepare(sql));
  }

  /**
   * Runs a statement; a query is only started.
   *
   * @param parameters of the classes that {@link Values} names; text may stand for any type
   */
  public Result execute(
      String sql, List<? extends @Nullable Object> parameters, Cancellation cancellation) {
    return locked(
        cancellation,
        () -> new Execution(state, Arguments.of(parameters), cancellation).execute(sql));
  }

  /** The plan of a query for some number of workers, to be run on {@link #engine} by the caller. */
  public QueryPlan plan(String sql, int workers, boolean disjointHomes) {
    return planning(new Cancellation(), execution -> execution.plan(sql, workers, disjointHomes));
  }

  /** Runs a query on simulated workers. */
  public Simulation simulate(String sql, int workers, boolean profiled) {
    return planning(
        new Cancellation(),
        execution -> {
          QueryPlan plan = execution.plan(sql, workers, true);
          QueryOptions options = execution.options();
          return state
              .engine()
              .engine()
              .simulate(plan, profiled ? options.profiled() : options, workers);
        });
  }

  /** Valid until the session closes, or changes its threads or memory limit. */
  public Engine engine() {
    return locked(new Cancellation(), () -> state.engine().engine());
  }

  /** The files of the folder, shared as {@link #engine} is. */
  public FolderCatalog catalog() {
    return locked(new Cancellation(), () -> state.engine().files());
  }

  /** Has the queries of all sessions that share {@link #engine} started in another way. */
  public void runQueriesWith(QueryStarter starter) {
    change(() -> state.engine().setStarter(starter));
  }

  /** The memory of {@link #engine}. */
  public MemoryPool memory() {
    return engine().memory();
  }

  /** All tables and views, in the order of their names. No file is opened. */
  public List<NamedRelation> relations(Cancellation cancellation) {
    return planning(cancellation, execution -> execution.snapshot().relations());
  }

  public List<Field> columns(String relation, Cancellation cancellation) {
    return prepare("FROM \"" + relation.replace("\"", "\"\"") + "\"", cancellation).columns();
  }

  public List<String> functions() {
    return Binder.functionNames();
  }

  /**
   * Gives a table a name, in place of whatever had it. The caller keeps the table's memory alive.
   */
  public void register(String name, Table table) {
    change(() -> state.schema.put(name, new Schema.Registered(table)));
  }

  /** Cancels what is running, closes all open rows and drops the in-memory tables. */
  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    Cancellation statement = running;
    if (statement != null) {
      statement.cancel();
    }
    lock.lock();
    try {
      state.close();
    } finally {
      lock.unlock();
    }
  }

  private void change(Runnable change) {
    locked(
        new Cancellation(),
        () -> {
          change.run();
          return state;
        });
  }

  private <T> T planning(Cancellation cancellation, Function<Execution, T> work) {
    return locked(
        cancellation,
        () ->
            DeepStack.call(
                () -> work.apply(new Execution(state, Arguments.NONE, cancellation)),
                cancellation));
  }

  private <T> T locked(Cancellation cancellation, Supplier<T> work) {
    acquire(cancellation);
    try {
      running = cancellation;
      if (closed.get()) {
        throw new SluiceException(ErrorCode.CANNOT_CONNECT, "The connection is closed");
      }
      return work.get();
    } catch (RuntimeException | OutOfMemoryError e) {
      throw SluiceException.from(e);
    } finally {
      running = null;
      lock.unlock();
    }
  }

  /** A statement that waits for another can still be cancelled, and can time out. */
  private void acquire(Cancellation cancellation) {
    try {
      do {
        cancellation.check();
      } while (!lock.tryLock(LOCK_POLL_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SluiceException(ErrorCode.CANCELLED, "The thread was interrupted", e);
    }
  }
}

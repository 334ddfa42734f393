package dev.sluice.adapter.session;

import dev.sluice.adapter.parser.ParsedStatement;
import dev.sluice.adapter.parser.Parser;
import dev.sluice.adapter.sql.Binder;
import dev.sluice.adapter.sql.BoundQuery;
import dev.sluice.adapter.sql.Catalog;
import dev.sluice.formats.output.FileOutput;
import dev.sluice.rules.Planner;
import dev.sluice.rules.PlannerOptions;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.RowStream;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.table.Statistics;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One execution of a statement: binding and planning it, starting its query, giving its result. */
final class Execution {
  private final SessionState state;
  private final Cancellation cancellation;
  private final Snapshot snapshot;
  private Arguments arguments;

  Execution(SessionState state, Arguments arguments, Cancellation cancellation) {
    this.state = state;
    this.arguments = arguments;
    this.cancellation = cancellation;
    this.snapshot = new Snapshot(state, cancellation);
  }

  Snapshot snapshot() {
    return snapshot;
  }

  /** Checks a statement without running it. */
  Prepared prepare(String sql) {
    ParsedStatement statement = Parser.parse(sql);
    BoundQuery bound = bindQueryOf(statement);
    List<Field> columns =
        statement instanceof ParsedStatement.Query && bound != null
            ? bound.columns()
            : Reports.columnsOf(statement);
    return new Prepared(sql, bound == null ? List.of() : bound.parameters(), columns);
  }

  Result execute(String sql) {
    PlanCache.Plan cached = state.plans.get(sql, arguments, snapshot);
    if (cached != null && isCurrent(cached)) {
      return run(sql, cached);
    }
    return DeepStack.call(() -> execute(sql, Parser.parse(sql)), cancellation);
  }

  /** Binds the query inside a statement, if it has one. */
  @Nullable BoundQuery bindQueryOf(ParsedStatement statement) {
    Binder binder = new Binder(snapshot, arguments.types(), cancellation::check);
    if (statement instanceof ParsedStatement.Insert insert) {
      return new Changes(state, this).bind(insert, binder);
    }
    return statement instanceof ParsedStatement.WithQuery with
        ? binder.bind(with.query(), with.columnNames())
        : null;
  }

  /** Plans the query inside a statement, for the values of the parameters as it reads them. */
  PlanCache.Plan plan(ParsedStatement statement) {
    BoundQuery bound = Objects.requireNonNull(bindQueryOf(statement));
    Arguments read = arguments.readAs(bound.parameters());
    if (read != arguments) {
      arguments = read;
      return plan(statement);
    }
    return plan(statement, bound, state.settings().threads(), true);
  }

  /** Plans a query without parameters, for any number of workers. */
  QueryPlan plan(String sql, int workers, boolean disjointHomes) {
    ParsedStatement statement = Parser.parse(sql);
    BoundQuery bound = statement instanceof ParsedStatement.Query ? bindQueryOf(statement) : null;
    if (bound == null || !bound.parameters().isEmpty()) {
      throw new SluiceException(ErrorCode.INVALID_QUERY, "Expected a query without parameters");
    }
    return plan(statement, bound, workers, disjointHomes).query().plan();
  }

  private PlanCache.Plan plan(
      ParsedStatement statement, BoundQuery bound, int workers, boolean disjointHomes) {
    Statistics statistics = engine().statistics(cancellation::check);
    PlannerOptions options =
        new PlannerOptions(workers, statistics, cancellation::check, disjointHomes);
    return new PlanCache.Plan(
        statement,
        Planner.plan(bound.plan(), options),
        bound.columns(),
        bound.parameters(),
        snapshot.used());
  }

  QueryOptions options() {
    Settings settings = state.settings();
    return new QueryOptions(
        settings.scheduler(),
        settings.batchRows(),
        settings.tempDirectory(),
        arguments.values(),
        cancellation.remaining(),
        state.isProfiling());
  }

  /** Runs a plan to its end, and hands its rows on. */
  RowStream drain(PlanCache.Plan plan, QueryOptions options, Consumer<Batch> consumer) {
    try (RowStream query = start(plan, options)) {
      for (Batch batch = query.next(); batch != null; batch = query.next()) {
        consumer.accept(batch);
      }
      return query;
    }
  }

  StoredTable.Feed feed(PlanCache.Plan plan) {
    return consumer -> drain(plan, options(), consumer);
  }

  Result.Rows text(List<Field> columns, List<List<String>> rows) {
    return open(onClose -> new TextRows(columns, rows, engine().memory(), onClose));
  }

  private Result execute(String sql, ParsedStatement statement) {
    if (statement instanceof ParsedStatement.Query || statement instanceof ParsedStatement.Insert) {
      PlanCache.Plan plan =
          plan(
              statement,
              Objects.requireNonNull(bindQueryOf(statement)),
              state.settings().threads(),
              true);
      // A cancel may have kept a constant from being folded.
      cancellation.check();
      state.plans.put(sql, arguments, plan);
      return run(sql, plan);
    }
    if (statement instanceof ParsedStatement.Change change) {
      return new Result.Count(new Changes(state, this).apply(change));
    }
    if (statement instanceof ParsedStatement.Copy copy) {
      return new Result.Count(copy(copy));
    }
    if (statement instanceof ParsedStatement.Set set) {
      state.set(set.name(), set.value());
      return new Result.Count(0);
    }
    return text(Reports.columnsOf(statement), new Reports(state, this).rowsOf(statement));
  }

  /** The plan of an INSERT does not depend on the rows that its table has, only on the columns. */
  private boolean isCurrent(PlanCache.Plan plan) {
    return !(plan.statement() instanceof ParsedStatement.Insert insert)
        || (state.schema.get(Catalog.simpleName(insert.table())) instanceof Schema.Stored stored
            && stored.table().rows().fields().equals(plan.columns()));
  }

  private Result run(String sql, PlanCache.Plan plan) {
    Arguments read = arguments.readAs(plan.parameters());
    if (read != arguments) {
      arguments = read;
      return execute(sql);
    }
    if (plan.statement() instanceof ParsedStatement.Insert insert) {
      return new Result.Count(new Changes(state, this).table(insert.table()).insert(feed(plan)));
    }
    return open(onClose -> new QueryRows(plan.columns(), start(plan, options()), onClose));
  }

  private long copy(ParsedStatement.Copy copy) {
    if (state.access == Access.CONFINED) {
      throw new SluiceException(
          ErrorCode.NOT_PERMITTED, "This server does not allow writing files");
    }
    Path path = snapshot.output(copy.path());
    PlanCache.Plan plan = plan(copy);
    try (FileOutput output =
        FileOutput.create(
            path, plan.columns(), copy.options(), engine().memory(), cancellation::check)) {
      feed(plan).into(output::write);
      return output.commit();
    }
  }

  private RowStream start(PlanCache.Plan plan, QueryOptions options) {
    cancellation.check();
    RowStream query = state.engine().starter().start(plan.query(), options, state.settings());
    cancellation.forwardTo(query::cancel);
    return query;
  }

  /** Opens rows that keep the engine and the tables alive, whatever the session does next. */
  private Result.Rows open(Function<Consumer<Result.Rows>, Result.Rows> opener) {
    SharedEngine engine = state.engine();
    List<Storage> storages = snapshot.storages();
    Result.Rows rows =
        opener.apply(
            closed -> {
              state.openResults.remove(closed);
              storages.forEach(Storage::release);
              engine.release();
            });
    engine.retain();
    storages.forEach(Storage::retain);
    state.openResults.add(rows);
    return rows;
  }

  private Engine engine() {
    return state.engine().engine();
  }
}

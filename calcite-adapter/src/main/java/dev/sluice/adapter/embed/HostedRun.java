package dev.sluice.adapter.embed;

import dev.sluice.adapter.session.Result;
import dev.sluice.adapter.session.Settings;
import dev.sluice.rules.Planner;
import dev.sluice.rules.PlannerOptions;
import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.Query;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;

/**
 * One run of one plan. A host's rows are copied in first, on the host's own thread, so its sources
 * need not be thread-safe, no worker waits for them, and the planner sees real statistics.
 */
final class HostedRun implements Result.Rows {
  private final Embedding embedding;
  private final Engine engine;
  private final Map<FolderTable.Key, Table> versions;
  private final Runnable checkCancelled;
  private final Reservation memory;
  private final List<Table> copies = new ArrayList<>();
  private List<Field> columns = List.of();
  private @Nullable Query query;

  /** Runs with the same {@code statement} see the same versions of files. */
  HostedRun(Embedding embedding, Object statement, Runnable checkCancelled) {
    this.embedding = embedding;
    this.engine = embedding.engine();
    this.versions = embedding.versionsOf(statement);
    this.checkCancelled = checkCancelled;
    this.memory = engine.memory().reserve("the copy of the host's rows");
  }

  /** Starts the plan that is made with this execution's scans. Closes itself on a failure. */
  Result.Rows start(Supplier<RelNode> binder) {
    try {
      RelNode logical = CancelPoint.during(checkCancelled, binder);
      columns = HostValues.fields(logical.getRowType());
      Settings settings = embedding.settings();

      PlannerOptions options =
          new PlannerOptions(
              engine.threads(), engine.statistics(checkCancelled), checkCancelled, true);
      query =
          engine.start(
              CancelPoint.during(checkCancelled, () -> Planner.plan(logical, options)).plan(),
              new QueryOptions(
                  settings.scheduler(),
                  settings.batchRows(),
                  settings.tempDirectory(),
                  List.of(),
                  Duration.ZERO,
                  false));
      return this;
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /** The files that a scan stands for, as this statement sees them. */
  Table files(FolderScan scan) {
    FolderTable files = scan.files();
    Table table = versions.computeIfAbsent(files.key(), key -> files.current(checkCancelled));
    scan.requireSameColumns(table);
    return table;
  }

  /** A copy of a host's rows, which lasts until this execution is closed. */
  Table copy(String name, List<Field> fields, Enumerable<?> rows) {
    Table table = new RowLoader(name, fields, memory).load(rows, checkCancelled);
    copies.add(table);
    return table;
  }

  /** A scan that Sluice's planner understands. */
  static RelNode scan(RelOptCluster cluster, Table table, RelDataType rowType) {
    RelOptTable named =
        RelOptTableImpl.create(
            null,
            rowType,
            List.of(table.name(), "@" + System.identityHashCode(table)),
            new SluiceTable(table),
            (Expression) null);
    return LogicalTableScan.create(cluster, named, List.of());
  }

  @Override
  public List<Field> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    checkCancelled.run();
    return Objects.requireNonNull(query).next(checkCancelled);
  }

  @Override
  public void close() {
    if (query != null) {
      query.close();
    }
    copies.forEach(engine::forget);
    memory.close();
  }
}

package dev.sluice.api;

import dev.sluice.adapter.client.ArrowRows;
import dev.sluice.adapter.client.Cursor;
import dev.sluice.adapter.embed.Embedding;
import dev.sluice.adapter.session.Cancellation;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.jdbc.Driver;
import org.apache.calcite.plan.RelOptCostFactory;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.prepare.CalcitePrepareImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Sluice inside a Calcite application: one pool of workers, one memory budget and one cache.
 *
 * <pre>{@code
 * try (Sluice sluice = Sluice.start(Map.of("memoryLimit", "2GB"));
 *     Connection connection = sluice.connect("jdbc:calcite:model=model.json", new Properties())) {
 *   // Joins and aggregates on this connection now run on Sluice.
 * }
 * }</pre>
 *
 * <p>An application needs one, and any thread may use it. Its threads are daemons, and it sets
 * nothing JVM-wide. Failures are unchecked exceptions whose messages are fit for users; a Calcite
 * connection reports them as it does its own.
 */
public final class Sluice implements AutoCloseable {
  private final Embedding embedding;

  private Sluice(Embedding embedding) {
    this.embedding = embedding;
  }

  /**
   * Starts the workers.
   *
   * @param settings any of {@code threads}, {@code memoryLimit}, {@code tempDirectory}, {@code
   *     scheduler} and {@code batchRows}
   * @return an engine, which the caller closes
   */
  public static Sluice start(Map<String, String> settings) {
    return new Sluice(new Embedding(Embedding.settings(settings)));
  }

  /**
   * Makes a schema of a folder. A query that reads one of its tables brings the {@link #rule} into
   * its planner by itself.
   *
   * @param folder each of whose Parquet, CSV and Arrow files, and sub-folders of them, is a table
   * @return a schema to add to the application's own
   */
  public Schema schema(Path folder) {
    return embedding.schema(folder);
  }

  /**
   * Opens an ordinary Calcite connection whose planner has the {@link #rule}.
   *
   * @param url a {@code jdbc:calcite:} URL
   * @param properties Calcite's connection properties
   * @return a connection, which the caller closes
   * @throws SQLException if the URL is not Calcite's, or Calcite cannot connect
   */
  public Connection connect(String url, Properties properties) throws SQLException {
    Connection connection = new Driver().withPrepareFactory(WithRule::new).connect(url, properties);
    if (connection == null) {
      throw new SQLException("The URL must start with " + Driver.CONNECT_STRING_PREFIX, "08001");
    }
    return connection;
  }

  /**
   * Gives the rule that moves joins and aggregates to Sluice, for an application that sets up its
   * own planner. What Sluice cannot run with the same meaning stays with the application.
   *
   * @return a rule for a {@code VolcanoPlanner} that also has Calcite's Enumerable rules
   */
  public RelOptRule rule() {
    return embedding.rule();
  }

  /**
   * Runs a logical plan wholly on Sluice. Each expression has the type that the plan declares.
   *
   * @param plan from {@code RelBuilder} or {@code Frameworks}, over tables of a {@link #schema} and
   *     any {@code ScannableTable}s
   * @param allocator pays for the result's vectors
   * @return batches that are computed as they are read; closing the reader stops the query
   */
  public ArrowReader execute(RelNode plan, BufferAllocator allocator) {
    return ArrowRows.of(new Cursor(embedding.execute(plan), new Cancellation(), 0), allocator);
  }

  /** Cancels the queries that are running, and frees all threads and memory. */
  @Override
  public void close() {
    embedding.close();
  }

  private final class WithRule extends CalcitePrepareImpl {
    @Override
    protected RelOptPlanner createPlanner(
        CalcitePrepare.Context context,
        org.apache.calcite.plan.@Nullable Context external,
        @Nullable RelOptCostFactory costs) {
      RelOptPlanner planner = super.createPlanner(context, external, costs);
      planner.addRule(rule());
      return planner;
    }
  }
}

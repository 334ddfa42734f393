package dev.sluice.adapter.embed;

import dev.sluice.adapter.session.Result;
import dev.sluice.adapter.session.Settings;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.table.Table;
import java.nio.file.Path;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.Schema;

/** The engine behind a host's queries. Any thread may use it. */
public final class Embedding implements AutoCloseable {
  private final Settings settings;
  private final Engine engine;
  private final OffloadRule rule;

  /** A host's query may have several regions, which must all see one version of each file. */
  private final Map<Object, Map<FolderTable.Key, Table>> versionsByExecution = new WeakHashMap<>();

  public Embedding(Settings settings) {
    this.settings = settings;
    this.engine = new Engine(settings.threads(), settings.memoryLimit());
    this.rule = new OffloadRule(this);
  }

  /** The default settings with some changed. */
  public static Settings settings(Map<String, ?> changes) {
    Settings settings = Settings.defaults();
    for (Map.Entry<String, ?> change : changes.entrySet()) {
      settings = settings.with(change.getKey(), String.valueOf(change.getValue()));
    }
    return settings;
  }

  public Schema schema(Path folder) {
    return new FolderSchema(this, folder);
  }

  public RelOptRule rule() {
    return rule;
  }

  /** Runs a whole plan, of which nothing is left to a host. */
  public Result.Rows execute(RelNode plan) {
    HostedRun execution = new HostedRun(this, new Object(), () -> {});
    return execution.start(() -> DirectPlan.bind(plan, execution));
  }

  @Override
  public void close() {
    engine.close();
  }

  Settings settings() {
    return settings;
  }

  Engine engine() {
    return engine;
  }

  /** The tables that an execution has looked up so far. They are dropped together with its key. */
  synchronized Map<FolderTable.Key, Table> versionsOf(Object execution) {
    return versionsByExecution.computeIfAbsent(execution, key -> new ConcurrentHashMap<>());
  }
}

package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.PhaseList;
import dev.sluice.runtime.operator.RuntimeFilter;
import dev.sluice.runtime.operator.SinkTask;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sink that collects a join's build side: into a table, or to disk if that would not fit. */
public final class JoinBuild implements Operator {
  /** Row numbers and slot numbers are ints. */
  static final int MAX_TABLE_ROWS = 1 << 29;

  private final JoinLayout layout;
  private final OperatorContext context;
  private final Reservation tableMemory;
  private final BuildRows collected;
  private final Set<Integer> filteredKeys;
  private final PhaseList phases = new PhaseList();
  private volatile boolean hasRows;
  private volatile boolean hasNullKey;
  private volatile @Nullable Buckets spilled;
  private @Nullable TableBuilder builder;

  /** {@code filteredKeys} are the keys for which scans will ask for a filter. */
  public JoinBuild(PlanNode.Join join, Set<Integer> filteredKeys, OperatorContext context) {
    this.layout = new JoinLayout(join);
    this.context = context;
    this.filteredKeys = filteredKeys;
    this.tableMemory = context.memory().newPart();
    this.collected = new BuildRows(layout, context, tableMemory);
    phases.then(this::finish);
  }

  @Override
  public OperatorTask newTask(int worker) {
    hasRows = true;
    return new SinkTask() {
      @Override
      protected void consume(Batch input) {
        add(worker, input.select(layout.stored));
      }
    };
  }

  @Override
  public @Nullable Phase nextPhase() {
    Phase phase = phases.next();
    if (phase == null && builder != null) {
      phase = builder.nextPhase();
    }
    if (phase == null) {
      context.memory().dropClaim();
    }
    return phase;
  }

  /** The filter for a key that was asked for; null if the build spilled, and so has none. */
  public @Nullable RuntimeFilter filter(int key) {
    return builder == null ? null : builder.filter(key);
  }

  @Override
  public List<String> details() {
    Buckets buckets = spilled;
    if (buckets != null) {
      return List.of("spilled %,d bytes".formatted(buckets.file().size()));
    }
    KeyIndex index = builder == null ? null : builder.index();
    if (index == null) {
      return List.of();
    }
    String kind = index instanceof DenseIndex ? "bitmap" : "hash";
    return List.of("%,d keys in a %s index".formatted(index.keys(), kind));
  }

  /** Whether the table is in memory, so that it can serve any number of probes. */
  public boolean isInMemory() {
    return spilled == null;
  }

  JoinLayout layout() {
    return layout;
  }

  /** The table, or null if the build {@link #spilled}. */
  @Nullable JoinTable table() {
    return builder == null ? null : builder.table();
  }

  @Nullable Buckets spilled() {
    return spilled;
  }

  boolean hasRows() {
    return hasRows;
  }

  /** Whether the key of a null-aware join is NULL in some row. */
  boolean hasNullKey() {
    return hasNullKey;
  }

  private void add(int worker, Batch stored) {
    for (int row = 0; layout.isNullAware() && !hasNullKey && row < stored.rows(); row++) {
      if (stored.column(0).isNull(row)) {
        hasNullKey = true;
      }
    }
    Buckets buckets = spilled;
    if (buckets != null) {
      buckets.add(worker, stored);
    } else {
      collected.add(worker, stored);
      spillUnlessItFits();
    }
  }

  private void spillUnlessItFits() {
    long rows = collected.rows();
    if (rows > MAX_TABLE_ROWS || !context.memory().mayGrowBy(BuildRows.tableBytes(layout, rows))) {
      synchronized (this) {
        if (spilled == null) {
          spilled = new Buckets(layout.storedTypes, layout.storedKeys, context);
        }
      }
    }
  }

  private void finish() {
    if (collected.rows() > 0) {
      spillUnlessItFits();
    }
    Buckets buckets = spilled;
    if (buckets == null) {
      context.memory().claim(BuildRows.tableBytes(layout, collected.rows()));
      builder = new TableBuilder(layout, collected, filteredKeys, context.workers(), tableMemory);
      return;
    }
    List<BatchBuffer> chunks = new ArrayList<>(collected.keyed());
    chunks.addAll(collected.keyless());
    phases.add(
        () ->
            Phase.forEach(
                chunks.size(), (chunk, worker) -> buckets.add(worker, chunks.get(chunk).view())));
    phases.add(buckets::flush);
    phases.then(tableMemory::close);
  }
}

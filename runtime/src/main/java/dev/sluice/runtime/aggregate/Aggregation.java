package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.accumulator.AggregateSet;
import dev.sluice.runtime.bucket.RunStore;
import dev.sluice.runtime.operator.Breaker;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.window.SortedAggregation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY, and aggregates without it.
 *
 * <ol>
 *   <li>Each worker groups its input in a table of its own ({@link PreAggregation}), which it
 *       empties into shared {@link Partitions} whenever it is full.
 *   <li>When the input ends, all workers deal what is left in the tables into the partitions.
 *   <li>The output merges a partition at a time ({@link MergeTask}), so the whole result need never
 *       be in memory.
 * </ol>
 *
 * <p>If the groups are few, the tables are merged into one instead, and that is the output.
 */
public final class Aggregation implements Breaker {
  /** Merging this many groups takes about as long as starting a phase to share the work would. */
  private static final int FEW_GROUPS = 2048;

  private record Leftover(GroupTable table, int from) {}

  private final OperatorContext context;
  private final GroupLayout layout;
  private final int[] keyColumns;
  private final RunStore store;
  private final List<PreAggregation> tasks = new ArrayList<>();
  private Partitions partitions;
  private @Nullable GroupTable onlyTable;
  private boolean inputEnded;

  private Aggregation(PlanNode.Aggregate node, OperatorContext context) {
    List<Type> input = node.input().types();
    List<Integer> keys = node.keys();
    this.context = context;
    layout =
        new GroupLayout(
            keys.stream().map(input::get).toList(), new AggregateSet(node.calls(), input));
    keyColumns = keys.stream().mapToInt(Integer::intValue).toArray();
    store = new RunStore(context);
    partitions = new Partitions(store, store.maxBuckets(), 0);
  }

  public static Breaker create(PlanNode.Aggregate node, OperatorContext context) {
    boolean holistic = node.calls().stream().anyMatch(call -> call.kind().isHolistic());
    return holistic ? new SortedAggregation(node, context) : new Aggregation(node, context);
  }

  @Override
  public PreAggregation newTask(int worker) {
    PreAggregation task =
        new PreAggregation(layout, keyColumns, context.memory(), store.workingBytes(), partitions);
    synchronized (tasks) {
      tasks.add(task);
    }
    return task;
  }

  @Override
  public @Nullable Phase nextPhase() {
    if (inputEnded) {
      tasks.forEach(PreAggregation::close);
      return null;
    }
    inputEnded = true;
    if (partitions.runs().isEmpty()) {
      long groups = tasks.stream().mapToLong(task -> task.table().size()).sum();
      if (tasks.size() <= 1 || groups <= FEW_GROUPS) {
        onlyTable = mergeTables();
        return null;
      }
      int count = (int) Math.min(store.maxBuckets(), groups / FEW_GROUPS + 1);
      partitions = new Partitions(store, count, 0);
    }
    return dealLeftovers();
  }

  @Override
  public Source output() {
    if (onlyTable != null) {
      return new TableOutput(onlyTable, layout, context);
    }
    return new Source() {
      @Override
      public int triggerCount() {
        return partitions.count();
      }

      @Override
      public SourceTask newTask(int worker) {
        return new MergeTask(partitions, layout, store, context);
      }
    };
  }

  @Override
  public List<String> details() {
    return store.details();
  }

  private GroupTable mergeTables() {
    PreAggregation first = tasks.isEmpty() ? newTask(0) : tasks.get(0);
    try (GroupReader reader = new GroupReader(context.memory(), layout)) {
      for (PreAggregation other : tasks.subList(1, tasks.size())) {
        if (other.table().size() > 0) {
          first.merge(reader.read(other.table(), 0, other.table().size()));
        }
      }
    }
    GroupTable table = first.table();
    if (keyColumns.length == 0 && table.size() == 0) {
      table.append(new Batch(1), new int[1], 1);
    }
    return table;
  }

  private Phase dealLeftovers() {
    List<Leftover> leftovers = new ArrayList<>();
    for (PreAggregation task : tasks) {
      task.endInput();
      for (int from = 0; from < task.table().size(); from += Partitions.RUN_GROUPS) {
        leftovers.add(new Leftover(task.table(), from));
      }
    }
    return Phase.forEach(
        leftovers.size(),
        (trigger, worker) -> {
          try (GroupReader reader = new GroupReader(context.memory(), layout)) {
            reader.deal(
                leftovers.get(trigger).table, leftovers.get(trigger).from, partitions, null);
          }
        });
  }
}

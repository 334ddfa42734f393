package dev.sluice.cluster.node;

import dev.sluice.cluster.balance.ProbeReport;
import dev.sluice.cluster.balance.SlotRange;
import dev.sluice.runtime.bucket.RowStore;
import dev.sluice.runtime.join.JoinBuild;
import dev.sluice.runtime.join.JoinProbe;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.PhaseList;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A partitioned join on one node. It has no join code of its own: for each job that arrives it acts
 * as the runtime's build and then as its probe, and between jobs it waits without holding a worker.
 * Tables are kept, so later slot ranges of the same buckets need no build rows.
 *
 * <p>One request at a time submits jobs and waits for each, so its thread and the engine's never
 * touch the tables together.
 */
final class BucketJoin implements Operator {
  /** Slot ranges whose buckets are all in one table that is kept, or all in none. */
  record Job(List<SlotRange> ranges, @Nullable Built table) {
    List<Integer> bucketsToBuild() {
      return table != null ? List.of() : ranges.stream().map(SlotRange::bucket).distinct().toList();
    }
  }

  /** A table, and the probe that reads it. */
  record Built(Role probe, OperatorContext context) {}

  /** One of the runtime's operators, with the workers' tasks. */
  private final class Role {
    final Operator operator;
    final @Nullable OperatorTask[] tasks = new OperatorTask[context().workers()];

    Role(Operator operator) {
      this.operator = operator;
    }

    OperatorTask task(int worker) {
      OperatorTask task = tasks[worker];
      if (task == null) {
        task =
            operator instanceof JoinProbe probe
                ? probe.newTask(worker, pairs.observer())
                : operator.newTask(worker);
        tasks[worker] = task;
      }
      return task;
    }
  }

  private final PlanNode.Join join;
  private final Map<Integer, Built> tables = new HashMap<>();
  private final PairCounts pairs = new PairCounts();
  private final PhaseList phases = new PhaseList();

  /** Completes with what to do next, which adds phases or, at the end, none. */
  private volatile CompletableFuture<Runnable> order = new CompletableFuture<>();

  private @Nullable OperatorContext context;
  private @Nullable Role role;
  private boolean draining;
  private long probeNanos;

  BucketJoin(PlanNode.Join join) {
    this.join = join;
    awaitOrder();
  }

  /** Called when the engine is ready for the operator. */
  Operator in(OperatorContext given) {
    context = given;
    return this;
  }

  void startCounting(boolean countPairs) {
    pairs.restart(countPairs);
    probeNanos = 0;
  }

  List<Job> divide(List<SlotRange> ranges) {
    Map<@Nullable Built, List<SlotRange>> byTable = new IdentityHashMap<>();
    for (SlotRange range : ranges) {
      byTable.computeIfAbsent(tables.get(range.bucket()), key -> new ArrayList<>()).add(range);
    }
    return byTable.entrySet().stream().map(job -> new Job(job.getValue(), job.getKey())).toList();
  }

  CompletableFuture<Boolean> submit(Job job, RowStore build, RowStore probe) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    order.complete(
        () -> {
          order = new CompletableFuture<>();
          if (job.table() == null) {
            buildThenProbe(job, build, probe, done);
          } else {
            probe(job.table(), probe, () -> done.complete(true));
          }
        });
    return done;
  }

  void end() {
    order.complete(() -> {});
  }

  ProbeReport report(long freeBytes) {
    return new ProbeReport(pairs.totals(), probeNanos, Set.copyOf(tables.keySet()), freeBytes);
  }

  @Override
  public OperatorTask newTask(int worker) {
    return new ForwardingTask(() -> Objects.requireNonNull(role).task(worker));
  }

  @Override
  public @Nullable Phase nextPhase() {
    Phase phase = draining ? Objects.requireNonNull(role).operator.nextPhase() : null;
    if (phase != null) {
      return phase;
    }
    draining = false;
    return phases.next();
  }

  private void awaitOrder() {
    phases.add(() -> new Phase.Await(order));
    phases.then(() -> order.join().run());
  }

  private void buildThenProbe(
      Job job, RowStore rows, RowStore probe, CompletableFuture<Boolean> done) {
    OperatorContext own = context().withMemoryPart();
    JoinBuild build = new JoinBuild(join, Set.of(), own);
    feed(new Role(build), rows);
    phases.then(
        () -> {
          Built table = new Built(new Role(new JoinProbe(build, own)), own);
          probe(
              table,
              probe,
              () -> {
                // A table whose unmatched rows have been put out is spent.
                if (build.isInMemory()
                    && !join.kind().tracksBuild()
                    && context().memory().mayGrowBy(0)) {
                  job.bucketsToBuild().forEach(bucket -> tables.put(bucket, table));
                } else {
                  own.memory().close();
                }
                done.complete(true);
              });
        });
  }

  private void probe(Built table, RowStore rows, Runnable then) {
    long start = System.nanoTime();
    feed(table.probe(), rows);
    phases.then(
        () -> {
          probeNanos += System.nanoTime() - start;
          then.run();
        });
    awaitOrder();
  }

  /** Gives the rows to an operator, and then lets it have all the phases that it asks for. */
  private void feed(Role next, RowStore rows) {
    phases.add(
        () -> {
          role = next;
          draining = true;
          return new Phase.Feed(rows.source());
        });
  }

  private OperatorContext context() {
    return Objects.requireNonNull(context);
  }
}

package dev.sluice.cluster.coordinate;

import dev.sluice.cluster.exchange.BucketCounts;
import dev.sluice.cluster.member.Roster;
import dev.sluice.cluster.node.Request;
import dev.sluice.cluster.node.RunOptions;
import dev.sluice.cluster.node.StageResult;
import dev.sluice.cluster.node.StageRun;
import dev.sluice.cluster.node.Wire;
import dev.sluice.cluster.plan.Stage;
import dev.sluice.cluster.plan.StagedPlan;
import dev.sluice.rules.PlannedQuery;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.policy.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** One try at a query, on the nodes that were up when it began. */
final class Attempt {
  private final Coordinator coordinator;
  private final QueryOptions options;
  private final ClusterSettings settings;
  private final StagedPlan plan;
  private final NodeCalls calls;
  private final ClusterProfile profile;
  private final Map<Integer, List<StageResult>> results = new ConcurrentHashMap<>();

  /** For each stage, how many have yet to read its rows. */
  private final Map<Integer, Integer> readers = new ConcurrentHashMap<>();

  Attempt(
      Coordinator coordinator,
      Roster roster,
      PlannedQuery whole,
      QueryOptions options,
      ClusterSettings settings) {
    this.coordinator = coordinator;
    this.options = options;
    this.settings = settings;
    this.plan = coordinator.distribute(whole, roster.size(), settings);
    this.calls = new NodeCalls(coordinator, opening(roster));
    this.profile = new ClusterProfile(plan, roster, options.scheduler().toString());
    plan.stages().forEach(s -> s.after().forEach(read -> readers.merge(read, 1, Integer::sum)));
  }

  /** Runs all stages but the last, each as soon as it can, and then starts the last. */
  StageRun runUpToLastStage() {
    if (options.profiling()) {
      List<Long> reserved = calls.askAll(node -> new Request.Reserved());
      profile.note(plan.last().root().id(), "reserved before the query, by node: " + reserved);
    }
    List<CompletableFuture<Void>> ends = new ArrayList<>();
    for (Stage stage : plan.stages().subList(0, plan.last().id())) {
      CompletableFuture<?>[] before =
          stage.after().stream().map(ends::get).toArray(CompletableFuture[]::new);
      ends.add(
          CompletableFuture.allOf(before).thenRunAsync(() -> run(stage), coordinator.threads()));
    }
    calls.await(ends);
    calls.local().add(plan);
    StageRun last = calls.local().start(plan.last().id(), false);
    dropInputs(plan.last());
    return last;
  }

  /** Releases the query on all nodes, and returns the first reason that it was stopped for. */
  SluiceException stop(SluiceException reason) {
    return calls.stop(reason);
  }

  double progress() {
    return (double) results.size() / plan.stages().size();
  }

  Profile profile(StageResult last) {
    profile.add(plan.last(), Map.of(calls.self(), last));
    return profile.finish();
  }

  private Request.Opening opening(Roster roster) {
    List<Stage> shared = plan.stages().stream().filter(Stage::everywhere).toList();
    Map<Integer, QueryPlan.Note> costs =
        options.scheduler() == Policy.FIXED ? plan.notes() : Map.of();
    byte[] stages = Wire.write(new StagedPlan(shared, costs), coordinator.node()::nameOf);
    return new Request.Opening(
        coordinator.membership().self(), roster, RunOptions.of(options), stages);
  }

  private void run(Stage stage) {
    PlanNode.PartitionedJoin join = stage.join();
    List<StageResult> ended;
    if (join != null) {
      ended = new JoinRun(calls, join, settings, this::counts, profile).run(stage);
    } else if (stage.everywhere()) {
      ended = calls.askAll(node -> new Request.Run(stage.id()));
    } else {
      calls.local().add(plan);
      ended = List.of(calls.ask(calls.self(), new Request.Run(stage.id())));
    }
    results.put(stage.id(), ended);
    profile.add(stage, byNode(stage.id()));
    dropInputs(stage);
  }

  private Map<Integer, StageResult> byNode(int stage) {
    List<StageResult> ended = Objects.requireNonNull(results.get(stage));
    Map<Integer, StageResult> byNode = new TreeMap<>();
    for (int i = 0; i < ended.size(); i++) {
      byNode.put(plan.stages().get(stage).everywhere() ? i : calls.self(), ended.get(i));
    }
    return byNode;
  }

  /** What the nodes that ran a stage hold of its rows. */
  private Map<Integer, BucketCounts> counts(int stage) {
    Map<Integer, BucketCounts> counts = new TreeMap<>();
    byNode(stage)
        .forEach((node, result) -> counts.put(node, Objects.requireNonNull(result.counts())));
    return counts;
  }

  /** Frees large inputs at once; for the others it is not worth a message before the end. */
  private void dropInputs(Stage stage) {
    for (int read : stage.after()) {
      boolean unread = readers.merge(read, -1, Integer::sum) == 0;
      long bytes = counts(read).values().stream().mapToLong(BucketCounts::bytes).sum();
      if (unread && bytes > coordinator.engine().memory().limit() / 256) {
        IntStream.range(0, calls.nodes()).forEach(node -> calls.send(node, new Request.Drop(read)));
      }
    }
  }
}

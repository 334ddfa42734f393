package dev.sluice.cluster.coordinate;

import dev.sluice.cluster.exchange.Traffic;
import dev.sluice.cluster.member.Roster;
import dev.sluice.cluster.node.StageResult;
import dev.sluice.cluster.plan.Stage;
import dev.sluice.cluster.plan.StagedPlan;
import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segment;
import dev.sluice.runtime.profile.Profile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts what the stages did on all nodes together into one {@link Profile}. */
final class ClusterProfile {
  private final long start = System.nanoTime();
  private final StagedPlan plan;
  private final Roster roster;
  private final String scheduler;
  private final Map<Integer, List<String>> notes = new HashMap<>();

  /** By the plan node's id, then by the cluster node's number. */
  private final Map<Integer, Map<Integer, Profile.Node>> operators = new HashMap<>();

  private final Map<Integer, List<List<Profile.Timeline>>> timelines = new TreeMap<>();

  ClusterProfile(StagedPlan plan, Roster roster, String scheduler) {
    this.plan = plan;
    this.roster = roster;
    this.scheduler = scheduler;
  }

  static String describe(Traffic traffic) {
    return String.format(Locale.ROOT, "%,d rows, %,d bytes", traffic.rows(), traffic.bytes());
  }

  synchronized void note(int operator, String line) {
    notes.computeIfAbsent(operator, id -> new ArrayList<>()).add(line);
  }

  /** Called as soon as the stage has ended, since that places it on the coordinator's clock. */
  synchronized void add(Stage stage, Map<Integer, StageResult> results) {
    long longest = results.values().stream().mapToLong(StageResult::nanos).max().orElse(0);
    long offset = Math.max(0, System.nanoTime() - start - longest);
    results.forEach(
        (node, result) -> {
          result
              .operators()
              .forEach(
                  (id, totals) ->
                      operators.computeIfAbsent(id, key -> new TreeMap<>()).put(node, totals));
          timelines
              .computeIfAbsent(node, key -> new ArrayList<>())
              .add(result.workers().stream().map(worker -> shifted(worker, offset)).toList());
        });
    for (PlanNode.Exchange exchange : stage.exchanges()) {
      Traffic traffic =
          results.values().stream()
              .map(result -> result.received().getOrDefault(exchange.id(), Traffic.NONE))
              .reduce(Traffic.NONE, Traffic::plus);
      note(exchange.id(), "moved: " + describe(traffic));
    }
  }

  synchronized Profile finish() {
    List<Profile.Timeline> workers = new ArrayList<>();
    timelines.forEach((node, stages) -> workers.addAll(joined(node, stages)));
    note(
        plan.last().root().id(),
        IntStream.range(0, roster.size())
            .mapToObj(node -> "node " + node + " is " + roster.peers().get(node))
            .collect(Collectors.joining(", ")));
    Map<Integer, Profile.Node> totals = new HashMap<>();
    operators.forEach((id, byNode) -> totals.put(id, total(id, byNode)));
    List<Segment> segments = new ArrayList<>();
    Map<Integer, List<PlanNode>> origins = new HashMap<>();
    for (Stage stage : plan.stages()) {
      segments.add(
          new Segment(stage.id(), stage.root(), stage.after(), new Home(0, workers.size() - 1)));
      for (PlanNode.Exchange exchange : stage.exchanges()) {
        origins.put(
            exchange.id(),
            exchange.stagesRead().stream()
                .<PlanNode>map(id -> plan.stages().get(id).root())
                .toList());
      }
    }
    return new Profile(
        new QueryPlan(segments, plan.notes()),
        scheduler,
        false,
        System.nanoTime() - start,
        totals,
        workers,
        List.of(),
        origins);
  }

  private Profile.Node total(int id, Map<Integer, Profile.Node> byNode) {
    Collection<Profile.Node> all = byNode.values();
    List<String> details = new ArrayList<>(notes.getOrDefault(id, List.of()));
    if (all.size() > 1 && all.stream().anyMatch(node -> node.rows() > 0)) {
      details.add("rows by node: " + all.stream().map(Profile.Node::rows).toList());
    }
    return new Profile.Node(
        all.stream().mapToLong(Profile.Node::rows).sum(),
        all.stream().mapToLong(Profile.Node::nanos).sum(),
        all.stream().mapToLong(Profile.Node::peakBytes).sum(),
        all.stream().mapToLong(Profile.Node::queued).sum(),
        all.stream().mapToLong(Profile.Node::split).sum(),
        details);
  }

  /** Each worker of a node, over all the stages that the node ran. */
  private static List<Profile.Timeline> joined(int node, List<List<Profile.Timeline>> stages) {
    List<Profile.Timeline> workers = new ArrayList<>();
    for (int w = 0; w < stages.get(0).size(); w++) {
      int worker = w;
      List<Profile.Timeline> parts = stages.stream().map(stage -> stage.get(worker)).toList();
      workers.add(
          new Profile.Timeline(
              "node " + node + " worker " + worker,
              parts.stream().mapToLong(Profile.Timeline::busyNanos).sum(),
              parts.stream().flatMap(part -> part.spans().stream()).toList()));
    }
    return workers;
  }

  private static Profile.Timeline shifted(Profile.Timeline worker, long offset) {
    return new Profile.Timeline(
        worker.worker(),
        worker.busyNanos(),
        worker.spans().stream()
            .map(span -> new Profile.Span(span.node(), span.start() + offset, span.end() + offset))
            .toList());
  }
}

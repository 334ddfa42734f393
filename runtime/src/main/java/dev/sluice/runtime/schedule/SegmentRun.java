package dev.sluice.runtime.schedule;

import dev.sluice.runtime.operator.Breaker;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.plan.Home;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.Segment;
import dev.sluice.runtime.profile.Recorder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One segment, as a series of flows: first its source, then the phases that each operator asks for,
 * from upstream to downstream. Only one worker at a time is in here, between two flows.
 */
final class SegmentRun {
  /** Yields flows until it has no more. */
  private interface Step {
    @Nullable Next next();
  }

  /** What comes next: a flow, or a nested plan. */
  private interface Next {
    void begin(Worker worker);
  }

  private final QueryRun query;
  private final PlanRun run;
  private final Segment segment;
  private final double cost;
  private final Deque<Step> steps = new ArrayDeque<>();

  /** What the segment holds until it ends, and what only the current flow does. */
  private final List<Runnable> held = new ArrayList<>();

  private @Nullable PlanRun nested;
  private boolean opened;
  private volatile @Nullable Flow firstFlow;
  private volatile boolean ended;

  SegmentRun(QueryRun query, PlanRun run, Segment segment) {
    this.query = query;
    this.run = run;
    this.segment = segment;
    this.cost = costBelow(segment.sink());
  }

  /** Finds what to run next, and starts it or ends the segment once the step is over. */
  void advance(Worker worker) {
    worker.workingOn(query.recorder(), segment.sink().id());
    Next next = null;
    try {
      next = findNext();
    } catch (Throwable e) {
      query.fail(e);
    }
    Next found = next;
    worker.afterStep(
        () -> {
          if (found != null) {
            found.begin(worker);
          } else {
            ended = true;
            run.ended(segment);
          }
        });
  }

  /** Frees all but the sink, which later segments read. */
  void close() {
    closeNested();
    held.forEach(query::guarded);
    held.clear();
    steps.clear();
    firstFlow = null;
  }

  int id() {
    return segment.id();
  }

  /** The home, cut down to the workers that there are. */
  Home home() {
    int last = query.scheduler().workers() - 1;
    return new Home(Math.min(segment.home().first(), last), Math.min(segment.home().last(), last));
  }

  double cost() {
    return cost;
  }

  double progress() {
    Flow flow = firstFlow;
    return ended ? 1 : flow == null ? 0 : flow.progress();
  }

  private @Nullable Next findNext() {
    if (!opened && !query.hasFailed()) {
      opened = true;
      RunningOperator sink = start(segment.sink());
      run.addSink(sink);
      plan(segment.sink().input(), List.of(sink));
      steps.add(() -> nextPhase(sink, List.of()));
    }
    while (!steps.isEmpty() && !query.hasFailed()) {
      Next next = steps.getFirst().next();
      if (next != null) {
        return next;
      }
      steps.removeFirst();
    }
    return null;
  }

  /** Lists the steps that send all the rows of a node through the operators downstream of it. */
  private void plan(PlanNode node, List<RunningOperator> downstream) {
    if (node instanceof PlanNode.Sink || node instanceof PlanNode.Leaf) {
      Iterator<PlanNode> once = List.of(node).iterator();
      steps.add(
          () ->
              once.hasNext() && isWanted(downstream)
                  ? flow(open(once.next()), node, downstream)
                  : null);
    } else if (node instanceof PlanNode.Union) {
      node.inputs().forEach(input -> plan(input, downstream));
    } else {
      RunningOperator running = start(node);
      held.add(running::close);
      plan(node.inputs().get(0), prepend(running, downstream));
      steps.add(() -> nextPhase(running, downstream));
    }
  }

  private @Nullable Next nextPhase(RunningOperator running, List<RunningOperator> downstream) {
    closeNested();
    Phase phase = isWanted(downstream) ? running.operator().nextPhase() : null;
    if (phase instanceof Phase.Emit emit) {
      return flow(emit.source(), running.node(), downstream);
    }
    if (phase instanceof Phase.Feed feed) {
      return flow(feed.source(), null, prepend(running, downstream));
    }
    if (phase instanceof Phase.Await await) {
      return worker -> query.scheduleAfter(await.event(), this);
    }
    if (phase instanceof Phase.Nested inner) {
      PlanRun child = new PlanRun(query, inner.plan(), run);
      nested = child;
      Iterator<PlanNode.Sink> once = List.of(inner.plan().root()).iterator();
      steps.addFirst(
          () ->
              once.hasNext()
                  ? flow(output(child, once.next()), null, prepend(running, downstream))
                  : null);
      return worker -> child.start(() -> query.schedule(this));
    }
    return null;
  }

  /** A flow from a source, whose rows count as the output of {@code producer} if there is one. */
  private Next flow(Source source, @Nullable PlanNode producer, List<RunningOperator> operators) {
    double sourceCost = producer == null ? 1 : run.plan().note(producer).cost();
    Flow flow = new Flow(query, this, new Flow.Origin(source, producer, sourceCost), operators);
    if (firstFlow == null) {
      firstFlow = flow;
    }
    return flow::begin;
  }

  private Source open(PlanNode node) {
    if (!(node instanceof PlanNode.Leaf leaf)) {
      return output(run, node);
    }
    OperatorContext context = newContext(node);
    held.add(context.memory()::close);
    Source source = query.operators().source(leaf, context, id -> run.sink(id).operator());
    Recorder recorder = query.recorder();
    if (recorder != null) {
      held.add(() -> recorder.closed(node.id(), context.memory().peakBytes(), source::details));
    }
    return source;
  }

  private static Source output(PlanRun owner, PlanNode sink) {
    return ((Breaker) owner.sink(sink.id()).operator()).output();
  }

  private RunningOperator start(PlanNode node) {
    OperatorContext context = newContext(node);
    try {
      Operator operator = query.operators().operator(node, context, id -> run.sink(id).operator());
      return new RunningOperator(
          node, run.plan().note(node).cost(), operator, context, query.recorder());
    } catch (RuntimeException | Error e) {
      context.memory().close();
      throw e;
    }
  }

  private OperatorContext newContext(PlanNode node) {
    return query.newContext(node.getClass().getSimpleName() + " " + node.id());
  }

  private void closeNested() {
    if (nested != null) {
      nested.close();
      nested = null;
    }
  }

  private double costBelow(PlanNode node) {
    double total = run.plan().note(node).cost();
    for (PlanNode input : node.inputs()) {
      total += input instanceof PlanNode.Sink ? 0 : costBelow(input);
    }
    return total;
  }

  private static boolean isWanted(List<RunningOperator> downstream) {
    for (RunningOperator running : downstream) {
      if (running.operator().demand() == Operator.Demand.SATISFIED) {
        return false;
      }
    }
    return true;
  }

  private static List<RunningOperator> prepend(RunningOperator first, List<RunningOperator> rest) {
    List<RunningOperator> operators = new ArrayList<>(rest);
    operators.add(0, first);
    return operators;
  }
}

package dev.sluice.runtime.window;

import dev.sluice.runtime.accumulator.AggregateSet;
import dev.sluice.runtime.bucket.OpenPage;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Breaker;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.SinkTask;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.plan.WindowFrame;
import dev.sluice.runtime.sort.RowRange;
import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.sort.Sorter;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Window functions, in three parallel phases: sort the rows by partition and order; survey each
 * page of the result; evaluate each page, as the output. Work is shared by pages and never by
 * partitions, so one huge partition spreads over the workers, and over the disk, as well as many
 * small ones.
 */
public final class Windowing implements Breaker {

  /** What goes out beside the results: these input columns, of every row or of one a partition. */
  record Shape(List<Integer> columns, boolean rowPerPartition) {}

  private final PlanNode.Window node;
  private final Shape shape;
  private final OperatorContext context;
  private final Sorter sorter;
  private final Map<ValueSort.Spec, ValueSort> valueSorts = new LinkedHashMap<>();
  private final List<Function<SortedRows, WindowFunction>> makers;

  /** The sorters that have phases left. */
  private final Deque<Sorter> sorting = new ArrayDeque<>();

  private WindowTask.@Nullable Job job;
  private @Nullable PageRanges ranges;

  Windowing(PlanNode.Window node, Shape shape, OperatorContext context) {
    this.node = node;
    this.shape = shape;
    this.context = context;
    List<SortKey> keys = new ArrayList<>();
    node.partition().forEach(column -> keys.add(new SortKey(column, false, false)));
    keys.addAll(node.order());
    sorter = new Sorter(node.input().types(), keys, RowRange.ALL, context);
    makers = node.calls().stream().map(this::prepare).toList();
    sorting.add(sorter);
    valueSorts.values().forEach(sort -> sorting.add(sort.sorter()));
  }

  public static Breaker create(PlanNode.Window node, OperatorContext context) {
    List<Integer> all = IntStream.range(0, node.input().types().size()).boxed().toList();
    return new Windowing(node, new Shape(all, false), context);
  }

  @Override
  public OperatorTask newTask(int worker) {
    List<Consumer<Batch>> inputs = new ArrayList<>();
    inputs.add(sorter.newInput());
    valueSorts.values().forEach(sort -> inputs.add(sort.newInput()));
    return new SinkTask() {
      @Override
      protected void consume(Batch input) {
        inputs.forEach(sink -> sink.accept(input));
      }
    };
  }

  @Override
  public @Nullable Phase nextPhase() {
    for (; !sorting.isEmpty(); sorting.remove()) {
      Phase phase = sorting.element().nextPhase();
      if (phase != null) {
        return phase;
      }
    }
    if (job == null) {
      SortedRows rows = sorter.result();
      PageOutline outline = new PageOutline(rows, node.partition(), node.order());
      List<WindowFunction> functions = makers.stream().map(maker -> maker.apply(rows)).toList();
      job = new WindowTask.Job(rows, outline, functions, shape);
      if (rows.pageCount() > 1) {
        return Phase.forEach(rows.pageCount(), (page, worker) -> survey(page));
      }
      IntStream.range(0, rows.pageCount()).forEach(this::survey);
    }
    if (ranges != null) {
      return null;
    }
    job.outline().endSurvey();
    job.functions().forEach(WindowFunction::endSurvey);
    ranges = new PageRanges(job);
    return ranges.measuring();
  }

  @Override
  public Source output() {
    WindowTask.Job surveyed = Objects.requireNonNull(job);
    int[] firstPages = Objects.requireNonNull(ranges).firstPages();
    return new Source() {
      @Override
      public int triggerCount() {
        return firstPages.length - 1;
      }

      @Override
      public SourceTask newTask(int worker) {
        return new WindowTask(surveyed, firstPages, node, context);
      }
    };
  }

  @Override
  public List<String> details() {
    return sorter.details();
  }

  /** Checks a call now, and returns what makes its function once the rows are sorted. */
  private Function<SortedRows, WindowFunction> prepare(WindowCall call) {
    Frames frames = new Frames(call.frame(), node, context);
    return switch (call.kind()) {
      case ROW_NUMBER, RANK, DENSE_RANK, PERCENT_RANK, CUME_DIST, NTILE ->
          rows -> new RankingFunction(call);
      case LAG, LEAD, FIRST_VALUE, LAST_VALUE, NTH_VALUE ->
          rows -> new NavigationFunction(call, frames, rows, context);
      case AGGREGATE -> prepare(Objects.requireNonNull(call.aggregate()), call.frame(), frames);
    };
  }

  private Function<SortedRows, WindowFunction> prepare(
      AggregateCall call, WindowFrame frame, Frames frames) {
    Reservation memory = context.memory();
    if (!call.kind().isHolistic()) {
      AggregateSet aggregate = new AggregateSet(List.of(call), node.input().types());
      return rows -> new FrameAggregate(aggregate, frames, rows, memory);
    }
    Holistic holistic = new Holistic(call);
    if (!Frames.isWholePartition(frame, node.order())) {
      if (call.kind() == AggregateCall.Kind.COUNT_DISTINCT
          || call.kind() == AggregateCall.Kind.MODE) {
        Type type = node.input().types().get(call.arguments().get(0));
        return rows -> new MovingTally(call, type, frames, rows, memory);
      }
      return rows -> new MovingHolistic(holistic, frames, rows, memory);
    }
    List<SortKey> order = call.order().isEmpty() ? node.order() : call.order();
    ValueSort sort =
        valueSorts.computeIfAbsent(
            new ValueSort.Spec(holistic.columns(), call.filter(), order),
            spec -> new ValueSort(spec, node, context));
    return rows -> sort.function(holistic);
  }

  private void survey(int page) {
    WindowTask.Job surveyed = Objects.requireNonNull(job);
    try (OpenPage opened = surveyed.rows().open(page)) {
      surveyed.outline().survey(page, opened.rows());
      surveyed.functions().forEach(function -> function.survey(page, opened.rows()));
    }
  }
}

package dev.sluice.runtime;

import dev.sluice.runtime.aggregate.Aggregation;
import dev.sluice.runtime.cache.ColumnCache;
import dev.sluice.runtime.join.JoinBuild;
import dev.sluice.runtime.join.JoinProbe;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.scan.TableScan;
import dev.sluice.runtime.schedule.OperatorFactory;
import dev.sluice.runtime.sort.Sorting;
import dev.sluice.runtime.stream.ConstantSource;
import dev.sluice.runtime.stream.ExpandOperator;
import dev.sluice.runtime.stream.FilterOperator;
import dev.sluice.runtime.stream.LimitOperator;
import dev.sluice.runtime.stream.ProjectOperator;
import dev.sluice.runtime.stream.RecursionOperator;
import dev.sluice.runtime.stream.ResultQueue;
import dev.sluice.runtime.stream.SpoolOperator;
import dev.sluice.runtime.window.Windowing;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;

/** Which operator runs which node of a plan. */
final class PlanOperators implements OperatorFactory {
  private final ColumnCache cache;
  private final ResultQueue results;
  private final Exchanges exchanges;

  // By the id of the build, which needs to know how it will be used.
  private final Map<Integer, PlanNode.Join> joins = new HashMap<>();
  private final Map<Integer, Set<Integer>> filteredKeys = new HashMap<>();

  PlanOperators(QueryPlan plan, ColumnCache cache, ResultQueue results, Exchanges exchanges) {
    this.cache = cache;
    this.results = results;
    this.exchanges = exchanges;
    plan.forEachNode(this::noteUseOfBuilds);
  }

  @Override
  public Operator operator(PlanNode node, OperatorContext context, IntFunction<Operator> sinks) {
    if (node instanceof PlanNode.Filter filter) {
      return new FilterOperator(filter, context);
    } else if (node instanceof PlanNode.Project project) {
      return new ProjectOperator(project, context);
    } else if (node instanceof PlanNode.Expand expand) {
      return new ExpandOperator(expand, context);
    } else if (node instanceof PlanNode.Limit limit) {
      return new LimitOperator(limit, context);
    } else if (node instanceof PlanNode.Join join) {
      return new JoinProbe((JoinBuild) sinks.apply(join.build().id()), context);
    } else if (node instanceof PlanNode.Exchange exchange) {
      return exchanges.create(exchange, context);
    }
    return sink((PlanNode.Sink) node, context);
  }

  @Override
  public Source source(PlanNode.Leaf node, OperatorContext context, IntFunction<Operator> sinks) {
    if (node instanceof PlanNode.Scan scan) {
      // A plan that is one stage of a larger one may name builds that it does not have.
      return new TableScan(
          scan,
          context,
          cache,
          ref ->
              joins.containsKey(ref.buildId())
                  ? ((JoinBuild) sinks.apply(ref.buildId())).filter(ref.key())
                  : null);
    } else if (node instanceof PlanNode.WorkTable table) {
      return ((RecursionOperator) sinks.apply(table.recursionId())).workTable();
    }
    return new ConstantSource((PlanNode.Constants) node, context);
  }

  private Operator sink(PlanNode.Sink node, OperatorContext context) {
    if (node instanceof PlanNode.Build) {
      PlanNode.Join join = Objects.requireNonNull(joins.get(node.id()));
      return new JoinBuild(join, filteredKeys.getOrDefault(node.id(), Set.of()), context);
    } else if (node instanceof PlanNode.Aggregate aggregate) {
      return Aggregation.create(aggregate, context);
    } else if (node instanceof PlanNode.Sort sort) {
      return Sorting.create(sort, context);
    } else if (node instanceof PlanNode.Window window) {
      return Windowing.create(window, context);
    } else if (node instanceof PlanNode.Spool spool) {
      return new SpoolOperator(spool, context);
    } else if (node instanceof PlanNode.Recursion recursion) {
      return new RecursionOperator(recursion, context);
    } else if (node instanceof PlanNode.Result) {
      return results;
    }
    throw new IllegalArgumentException("No operator for " + node.getClass().getSimpleName());
  }

  private void noteUseOfBuilds(PlanNode node) {
    if (node instanceof PlanNode.Join join) {
      joins.put(join.build().id(), join);
    } else if (node instanceof PlanNode.Scan scan) {
      for (PlanNode.RuntimeFilterRef ref : scan.runtimeFilters()) {
        filteredKeys.computeIfAbsent(ref.buildId(), id -> new HashSet<>()).add(ref.key());
      }
    }
  }
}

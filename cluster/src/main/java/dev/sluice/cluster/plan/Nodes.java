package dev.sluice.cluster.plan;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Type;
import org.jspecify.annotations.Nullable;

/** Copies of plan nodes with other inputs. */
final class Nodes {
  private Nodes() {}

  static PlanNode withInput(PlanNode.Unary node, PlanNode input) {
    int id = node.id();
    if (node instanceof PlanNode.Filter filter) {
      return new PlanNode.Filter(id, input, filter.condition());
    } else if (node instanceof PlanNode.Project project) {
      return new PlanNode.Project(id, input, project.expressions());
    } else if (node instanceof PlanNode.Expand expand) {
      return new PlanNode.Expand(id, input, expand.projections());
    } else if (node instanceof PlanNode.Limit limit) {
      return new PlanNode.Limit(id, input, limit.offset(), limit.count());
    } else if (node instanceof PlanNode.Aggregate aggregate) {
      return new PlanNode.Aggregate(id, input, aggregate.keys(), aggregate.calls());
    } else if (node instanceof PlanNode.Sort sort) {
      return new PlanNode.Sort(id, input, sort.keys(), sort.offset(), sort.count());
    }
    PlanNode.Window window = (PlanNode.Window) node;
    return new PlanNode.Window(id, input, window.partition(), window.order(), window.calls());
  }

  static PlanNode.Join withInputs(PlanNode.Join join, PlanNode probe, PlanNode build) {
    return new PlanNode.Join(
        join.id(),
        join.kind(),
        probe,
        new PlanNode.Build(join.build().id(), build),
        join.keys(),
        join.condition(),
        join.output());
  }

  /** How many of its first rows a sort or a limit looks at, if that is known to be few. */
  static @Nullable Expr rowsNeeded(PlanNode.Unary node) {
    Expr offset =
        node instanceof PlanNode.Sort sort ? sort.offset() : ((PlanNode.Limit) node).offset();
    Expr count =
        node instanceof PlanNode.Sort sort ? sort.count() : ((PlanNode.Limit) node).count();
    if (offset == null || count == null) {
      return count;
    }
    long skipped = small(offset);
    long kept = small(count);
    return skipped < 0 || kept < 0 ? null : new Expr.Constant(skipped + kept, Type.BIGINT);
  }

  private static long small(Expr expr) {
    return expr instanceof Expr.Constant constant
            && constant.value() instanceof Number number
            && number.longValue() < Integer.MAX_VALUE
        ? number.longValue()
        : -1;
  }
}

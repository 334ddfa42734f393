package dev.sluice.rules.rewrite;

import com.google.common.collect.Sets;
import dev.sluice.runtime.error.CancelPoint;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Deals with a node that occurs several times in a plan, as a CTE does. Normally each use gets a
 * copy, into which its own filters can go, and {@link Sharing} merges those that stay equal. The
 * uses share from the start if copies could differ, are recursive, or are so large that CTEs which
 * build on each other would double the plan at each step.
 */
final class Reuse {
  private static final int MOST_OPERATORS_COPIED = 100;

  private final Algebra algebra;
  private final Map<RelNode, Integer> uses = new IdentityHashMap<>();
  private final Map<RelNode, Relation> shared = new IdentityHashMap<>();

  Reuse(Algebra algebra, RelNode plan) {
    this.algebra = algebra;
    count(plan);
  }

  /** One use of {@code rel}. */
  Relation read(RelNode rel, Function<RelNode, Relation> importer) {
    Relation source = shared.get(rel);
    if (source == null) {
      int earlierColumns = algebra.columnCount();
      source = importer.apply(rel);
      if (uses.getOrDefault(rel, 1) == 1
          || !mustShare(source.op())
          || source.op().uses(ImmutableBitSet.range(earlierColumns))
          || readsOuterWorkTable(source.op(), Set.of())) {
        return source;
      }
      shared.put(rel, source);
    }
    List<RexInputRef> fields = algebra.newColumnsLike(source.fields());
    return new Relation(new Op.Reread(source, fields), fields);
  }

  private void count(RelNode rel) {
    if (uses.merge(rel, 1, Integer::sum) == 1) {
      rel.getInputs().forEach(this::count);
      if (rel instanceof Project project) {
        project.getProjects().forEach(this::count);
      } else if (rel instanceof Filter filter) {
        count(filter.getCondition());
      } else if (rel instanceof Join join) {
        count(join.getCondition());
      }
    }
  }

  private void count(RexNode expression) {
    CancelPoint.check();
    if (expression instanceof RexSubQuery query) {
      count(query.rel);
    }
    if (expression instanceof RexCall call) {
      call.getOperands().forEach(this::count);
    }
  }

  private static boolean mustShare(Op op) {
    return size(op) > MOST_OPERATORS_COPIED
        || op.contains(
            part ->
                part instanceof Op.Repeat
                    || !part.expressions().stream().allMatch(RexUtil::isDeterministic));
  }

  private static int size(Op op) {
    return 1 + op.inputs().stream().mapToInt(Reuse::size).sum();
  }

  private static boolean readsOuterWorkTable(Op op, Set<Integer> inner) {
    if (op instanceof Op.Scan scan && scan.rel() instanceof WorkTable work) {
      return !inner.contains(work.recursionId());
    }
    Set<Integer> known =
        op instanceof Op.Repeat repeat ? Sets.union(inner, Set.of(repeat.id())) : inner;
    return op.inputs().stream().anyMatch(input -> readsOuterWorkTable(input, known));
  }
}

package dev.sluice.rules.rewrite;

import dev.sluice.runtime.error.CancelPoint;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.schema.Table;
import org.jspecify.annotations.Nullable;

/**
 * Decides what is computed once and read in several places.
 *
 * <p>Equal subtrees, such as two uses of one CTE, are shared if they end in a grouping, a window or
 * a limit, which cost more to compute than to keep. A bare join is not: it may be far larger than
 * its inputs. Filters have been pushed down by now, so uses that read different parts of a CTE
 * differ, and each computes only its part.
 */
final class Sharing {
  /** Subtrees of equal structure have the same shape. */
  private static final class Shape {
    int uses;
    boolean isRepeatable = true;
    @Nullable RelNode rewritten;
  }

  private record Structure(Class<?> kind, List<?> terms, List<Shape> inputs) {}

  private final Map<Structure, Shape> byStructure = new HashMap<>();
  private final Map<RelNode, Shape> shapes = new IdentityHashMap<>();
  private int shared;

  private Sharing() {}

  static RelNode apply(RelNode plan) {
    if (weight(plan) < 2) {
      return plan;
    }
    Sharing sharing = new Sharing();
    sharing.count(plan);
    return sharing.rewrite(plan);
  }

  /** Less than 2 if there can be nothing to decide. */
  private static int weight(RelNode rel) {
    int weight = isCostly(rel) || rel instanceof Shared ? 1 : 0;
    for (int i = 0; weight < 2 && i < rel.getInputs().size(); i++) {
      weight += weight(rel.getInput(i));
    }
    return weight;
  }

  private static boolean isCostly(RelNode rel) {
    return rel instanceof Aggregate
        || rel instanceof Window
        || (rel instanceof Sort sort && sort.fetch != null);
  }

  /** Whether reading a table again is all that computing it again takes. */
  private boolean isCheap(RelNode rel) {
    return rel.getInputs().isEmpty()
        || (rel instanceof Project && shapeOf(rel).isRepeatable && isCheap(rel.getInput(0)));
  }

  /** Counts the uses that remain if everything that is worth it is shared. */
  private void count(RelNode rel) {
    if (++shapeOf(rel).uses == 1 || !(isCostly(rel) || rel instanceof Shared)) {
      rel.getInputs().forEach(this::count);
    }
  }

  private RelNode rewrite(RelNode rel) {
    Shape shape = shapeOf(rel);
    if (shape.rewritten != null) {
      return shape.rewritten;
    }
    List<RelNode> inputs = rel.getInputs().stream().map(this::rewrite).toList();
    RelNode rewritten;
    if (rel instanceof Shared) {
      rewritten = inputs.get(0);
    } else {
      rewritten = inputs.equals(rel.getInputs()) ? rel : rel.copy(rel.getTraitSet(), inputs);
    }
    boolean isWorthIt = rel instanceof Shared ? !isCheap(rel.getInput(0)) : isCostly(rel);
    if (shape.uses > 1 && isWorthIt) {
      shape.rewritten = rewritten instanceof Shared ? rewritten : new Shared(rewritten, shared++);
      return shape.rewritten;
    }
    return rewritten;
  }

  private Shape shapeOf(RelNode rel) {
    CancelPoint.check();
    Shape shape = shapes.get(rel);
    if (shape == null) {
      List<Shape> inputs = rel.getInputs().stream().map(this::shapeOf).toList();
      if (isRandom(rel) || inputs.stream().anyMatch(input -> !input.isRepeatable)) {
        shape = new Shape();
        shape.isRepeatable = false;
      } else {
        shape =
            byStructure.computeIfAbsent(
                new Structure(rel.getClass(), describe(rel), inputs), s -> new Shape());
      }
      shapes.put(rel, shape);
    }
    return shape;
  }

  private static boolean isRandom(RelNode rel) {
    return describe(rel).stream()
        .anyMatch(term -> term instanceof RexNode e && !RexUtil.isDeterministic(e));
  }

  /** All that tells the node from others with the same inputs. */
  private static List<?> describe(RelNode rel) {
    if (rel instanceof Project project) {
      return project.getProjects();
    } else if (rel instanceof Filter filter) {
      return List.of(filter.getCondition());
    } else if (rel instanceof Join join) {
      return List.of(join.getJoinType(), join.getCondition());
    } else if (rel instanceof Aggregate aggregate) {
      return List.of(aggregate.getGroupSet(), aggregate.getAggCallList());
    } else if (rel instanceof Sort sort) {
      return Arrays.asList(sort.getCollation(), sort.offset, sort.fetch);
    } else if (rel instanceof Window window) {
      return List.of(window.groups, window.groups.get(0).getAggregateCalls(window));
    } else if (rel instanceof Expand expand) {
      return expand.projections();
    } else if (rel instanceof Values values) {
      return List.of(RelOptUtil.getFieldTypeList(values.getRowType()), values.getTuples());
    } else if (rel instanceof LogicalTableScan scan) {
      // Not by name: a table function gives one name to a file read in several ways.
      RelOptTable table = scan.getTable();
      return List.of(table.maybeUnwrap(Table.class).map(Object.class::cast).orElse(table));
    }
    return rel instanceof Union || rel instanceof Shared ? List.of() : List.of(rel.getId());
  }
}

package dev.sluice.rules.translate;

import com.google.common.collect.Sets;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.rules.algebra.SharedRows;
import dev.sluice.rules.logical.CommonExpression;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Exprs;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;

/**
 * Deals with a node that occurs several times in a plan, as a WITH query or a view does. Normally
 * each use gets a copy, into which its own filters can go, and a later pass merges those that stay
 * equal. The uses share from the start if copies could differ, are recursive, are large, or hold
 * copies themselves: queries that each read the last twice would double the plan at each step.
 */
final class Reuse {
  private static final int MOST_OPERATORS_IN_A_COPY = 100;
  private static final int MOST_COPIES_IN_A_COPY = 4;

  /** Of columns and nodes of expressions, in all the copies of one node together. */
  private static final long MOST_TERMS_COPIED = 500_000;

  /** What depends on an outer row cannot be shared, so only a limit keeps it from doubling. */
  private static final int MOST_DEPENDENT_OPERATORS_COPIED = 100_000;

  private final RelationBuilder builder;
  private final Map<Object, Integer> uses = new IdentityHashMap<>();
  private final Map<RelNode, SharedRows> shared = new IdentityHashMap<>();
  private final Map<RelNode, Boolean> wantsSharing = new IdentityHashMap<>();
  private int copies;
  private long terms;
  private int dependentOperators;

  Reuse(RelationBuilder builder, RelNode plan) {
    this.builder = builder;
    count(plan);
  }

  boolean isRepeated(CommonExpression expression) {
    return uses.getOrDefault(expression, 1) > 1;
  }

  /** Notes that a node of an expression has been translated. */
  void countTerm() {
    CancelPoint.check();
    terms++;
  }

  /** One use of {@code rel}. */
  Output read(RelNode rel, Function<RelNode, Output> translation) {
    int useCount = uses.getOrDefault(rel, 1);
    if (useCount == 1) {
      Output only = translation.apply(rel);
      terms += only.columns().size();
      return only;
    }
    SharedRows rows = shared.get(rel);
    if (rows != null) {
      return builder.read(rows);
    }
    int copiesBefore = copies;
    long termsBefore = terms;
    Output copy = translation.apply(rel);
    Relation relation = copy.relation();
    Boolean wanted = wantsSharing.get(rel);
    if (wanted == null) {
      long size = terms - termsBefore;
      wanted =
          copies - copiesBefore > MOST_COPIES_IN_A_COPY
              || size * (useCount - 1) > MOST_TERMS_COPIED
              || isUnfitToCopy(relation);
      wantsSharing.put(rel, wanted);
    } else {
      copies++;
    }
    if (!wanted) {
      return copy;
    }
    if (!builder.outerColumns(relation).isEmpty() || readsOuterWorkTable(relation, Set.of())) {
      dependentOperators += operators(relation);
      if (dependentOperators > MOST_DEPENDENT_OPERATORS_COPIED) {
        throw new SluiceException(
            ErrorCode.LIMIT_EXCEEDED,
            "The statement reads queries that depend on an outer row, or on a recursion, too many times");
      }
      return copy;
    }
    // To the nodes around it, what is shared is as small as a table.
    copies = copiesBefore;
    terms = termsBefore;
    rows = new SharedRows(copy);
    shared.put(rel, rows);
    return builder.read(rows);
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
    if (expression instanceof CommonExpression common && uses.merge(common, 1, Integer::sum) == 1) {
      count(common.value());
    } else if (expression instanceof RexSubQuery query) {
      count(query.rel);
    } else if (expression instanceof RexOver over) {
      over.getWindow().partitionKeys.forEach(this::count);
      over.getWindow().orderKeys.forEach(key -> count(key.left));
    }
    if (expression instanceof RexCall call) {
      call.getOperands().forEach(this::count);
    }
  }

  private static boolean isUnfitToCopy(Relation relation) {
    return operators(relation) > MOST_OPERATORS_IN_A_COPY
        || relation.contains(
            part ->
                part instanceof Relation.Recursion
                    || !part.expressions().stream().allMatch(Exprs::isDeterministic));
  }

  private static int operators(Relation relation) {
    return 1 + relation.inputs().stream().mapToInt(Reuse::operators).sum();
  }

  private static boolean readsOuterWorkTable(Relation relation, Set<Integer> inner) {
    if (relation instanceof Relation.WorkTable table) {
      return !inner.contains(table.recursion());
    }
    Set<Integer> known =
        relation instanceof Relation.Recursion recursion
            ? Sets.union(inner, Set.of(recursion.number()))
            : inner;
    return relation.inputs().stream().anyMatch(input -> readsOuterWorkTable(input, known));
  }
}

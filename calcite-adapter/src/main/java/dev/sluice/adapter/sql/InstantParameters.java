package dev.sluice.adapter.sql;

import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;

/**
 * Finds the parameters that stand for instants, though their own place does not say so. In {@code
 * logged_at = ? + INTERVAL '1' HOUR}, that depends on the type of {@code logged_at}. The driver
 * must know, since a {@code java.sql.Timestamp} is both an instant and a time on the JVM's clock.
 *
 * <p>This is type inference by union-find. Parameters whose times are combined or compared form a
 * group, and each value belongs to the group whose time it carries. A group that meets a TIMESTAMP
 * WITH TIME ZONE is one of instants.
 */
final class InstantParameters {
  /** A parameter is text until it is cast. These calls pass that text on as it is. */
  private static final Set<String> PASS_TEXT =
      Set.of("cast", "case", "coalesce", "nullif", "greatest", "least");

  /** The group of a value that carries no parameter's time. */
  private static final int NONE = -1;

  /** A member for each parameter, and last one that stands for the instants. */
  private final int[] parents;

  private final Map<RelNode, List<Integer>> visited = new IdentityHashMap<>();
  private final Map<CorrelationId, List<Integer>> outerRows = new HashMap<>();

  private InstantParameters(int count) {
    parents = IntStream.rangeClosed(0, count).toArray();
  }

  /** Their positions, from 0, among the plan's {@code count} parameters. */
  static IntStream of(RelNode plan, int count) {
    InstantParameters groups = new InstantParameters(count);
    groups.columns(plan);
    return IntStream.range(0, count).filter(index -> groups.root(index) == groups.root(count));
  }

  /** The group of each column. */
  private List<Integer> columns(RelNode node) {
    List<Integer> columns = visited.get(node);
    if (columns == null) {
      List<Integer> inputs = new ArrayList<>();
      node.getVariablesSet().forEach(id -> outerRows.put(id, inputs));
      node.getInputs().forEach(input -> inputs.addAll(columns(input)));
      columns = columns(node, new Row(inputs));
      visited.put(node, columns);
    }
    return columns;
  }

  private List<Integer> columns(RelNode node, Row input) {
    if (node instanceof Project project) {
      return project.getProjects().stream().map(input::group).toList();
    }
    List<Integer> columns = new ArrayList<>();
    if (node instanceof Aggregate aggregate) {
      aggregate.getGroupSet().forEach(key -> columns.add(input.columns.get(key)));
      for (AggregateCall call : aggregate.getAggCallList()) {
        columns.add(
            call.getArgList().isEmpty() ? NONE : input.columns.get(call.getArgList().get(0)));
      }
      return columns;
    }
    if (node instanceof Filter filter) {
      input.group(filter.getCondition());
    } else if (node instanceof Join join) {
      input.group(join.getCondition());
    }
    // A join puts its inputs side by side, and any other operator one under the other.
    int width = node.getRowType().getFieldCount();
    int step = node instanceof Join || node instanceof Correlate ? input.columns.size() : width;
    for (int c = 0; c < width; c++) {
      int group = NONE;
      for (int i = c; i < input.columns.size(); i += step) {
        group = union(group, input.columns.get(i));
      }
      columns.add(group);
    }
    return columns;
  }

  private int root(int member) {
    int root = member;
    while (parents[root] != root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  private int union(int a, int b) {
    if (a != NONE && b != NONE) {
      int joining = root(b);
      parents[joining] = root(a);
    }
    return Math.max(a, b);
  }

  private static boolean is(RexNode value, Type type) {
    return !TypeUnifier.isNull(value) && TypeUnifier.typeOf(value).equals(type);
  }

  /** The expressions over one operator's input. */
  private final class Row {
    private final List<Integer> columns;
    private final Map<RexNode, Integer> known = new IdentityHashMap<>();

    Row(List<Integer> columns) {
      this.columns = columns;
    }

    int group(RexNode value) {
      Integer group = known.get(value);
      if (group == null) {
        int found = find(value);
        boolean carries = found != NONE && (is(value, Type.TIMESTAMP) || is(value, Type.VARCHAR));
        group = carries ? found : NONE;
        known.put(value, group);
      }
      return group;
    }

    private int find(RexNode value) {
      if (value instanceof RexDynamicParam parameter) {
        return parameter.getIndex();
      }
      if (value instanceof RexInputRef column) {
        return columns.get(column.getIndex());
      }
      if (value instanceof RexFieldAccess field
          && field.getReferenceExpr() instanceof RexCorrelVariable variable) {
        List<Integer> row = outerRows.getOrDefault(variable.id, List.of());
        int index = field.getField().getIndex();
        return index < row.size() ? row.get(index) : NONE;
      }
      return value instanceof RexCall call ? call(call) : NONE;
    }

    private int call(RexCall call) {
      String name = call.getOperator().getName().toLowerCase(Locale.ROOT);
      int carried = NONE;
      for (RexNode operand : call.getOperands()) {
        int group = group(operand);
        if (group != NONE
            && (is(operand, Type.VARCHAR) ? PASS_TEXT.contains(name) : !is(call, Type.VARCHAR))) {
          carried = union(carried, group);
        }
      }
      if (call instanceof RexSubQuery query) {
        List<Integer> result = columns(query.rel);
        boolean givesValue = query.getKind() != SqlKind.EXISTS && result.size() == 1;
        carried = union(carried, givesValue ? result.get(0) : NONE);
      }
      // AT TIME ZONE says itself on which clock a time is read.
      if (carried == NONE || name.equals("timezone")) {
        return NONE;
      }
      if (is(call, Type.TIMESTAMP_TZ)
          || call.getOperands().stream().anyMatch(operand -> is(operand, Type.TIMESTAMP_TZ))) {
        union(carried, parents.length - 1);
      }
      return carried;
    }
  }
}

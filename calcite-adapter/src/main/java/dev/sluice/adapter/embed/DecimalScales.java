package dev.sluice.adapter.embed;

import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * Calcite's engine passes BigDecimals along whatever their declared type: a quotient has 16 digits,
 * and a column that is just DECIMAL has any. Sluice could only take those by rounding them.
 */
final class DecimalScales {
  private DecimalScales() {}

  /** Whether the values of a DECIMAL column are sure to have no more places than it declares. */
  static boolean isKept(RelNode node, int column) {
    if (node instanceof Project project) {
      return isKept(project.getProjects().get(column), project.getInput());
    } else if (node instanceof Filter || node instanceof Sort || node instanceof SetOp) {
      return node.getInputs().stream().allMatch(input -> isKeptOrNoDecimal(input, column));
    } else if (node instanceof Join || node instanceof Correlate) {
      int leftWidth = node.getInput(0).getRowType().getFieldCount();
      return column < leftWidth
          ? isKept(node.getInput(0), column)
          : isKept(node.getInput(1), column - leftWidth);
    } else if (node instanceof Aggregate aggregate) {
      return isKept(aggregate, column);
    }
    return node instanceof FolderScan || (node.getInputs().isEmpty() && isDeclared(node, column));
  }

  private static boolean isKept(RexNode value, RelNode input) {
    return value.isA(SqlKind.CAST) && !Portability.ofExpression(value)
        || Portability.ofExpression(value)
            && RelOptUtil.InputFinder.bits(value).asList().stream()
                .allMatch(column -> isKeptOrNoDecimal(input, column));
  }

  private static boolean isKept(Aggregate aggregate, int column) {
    RelNode input = aggregate.getInput();
    if (column < aggregate.getGroupCount()) {
      return isKept(input, aggregate.getGroupSet().nth(column));
    }
    AggregateCall call = aggregate.getAggCallList().get(column - aggregate.getGroupCount());
    return Portability.ofAggregate(call)
        && call.getArgList().stream().allMatch(argument -> isKeptOrNoDecimal(input, argument));
  }

  private static boolean isKeptOrNoDecimal(RelNode node, int column) {
    return !SqlTypeUtil.isDecimal(type(node, column)) || isKept(node, column);
  }

  private static boolean isDeclared(RelNode leaf, int column) {
    RelDataType type = type(leaf, column);
    RelDataTypeSystem system = leaf.getCluster().getTypeFactory().getTypeSystem();
    return HostValues.carries(type)
        && (type.getScale() > 0
            || type.getPrecision() < system.getMaxPrecision(SqlTypeName.DECIMAL));
  }

  private static RelDataType type(RelNode node, int column) {
    return node.getRowType().getFieldList().get(column).getType();
  }
}

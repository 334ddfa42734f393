package dev.sluice.adapter.sql;

import com.google.common.collect.ImmutableList;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.rules.function.ConstantFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;

/** Binds a VALUES list. Its columns are named column1, column2 and so on. */
final class ValuesBinder {
  private final Binder binder;
  private final Environment environment;

  ValuesBinder(Binder binder, Environment environment) {
    this.binder = binder;
    this.environment = environment;
  }

  /** Each column gets its target type if it has one, and else the common type of its values. */
  Rows bind(SqlCall values, List<RelDataType> targets) {
    From oneRow = FromBinder.oneRow(binder);
    ExpressionBinder expressions = ExpressionBinder.over(binder, environment, oneRow, "VALUES");
    List<SqlCall> nodes = values.getOperandList().stream().map(SqlCall.class::cast).toList();
    int width = nodes.get(0).operandCount();
    List<List<RexNode>> rows = new ArrayList<>();
    for (SqlCall row : nodes) {
      if (row.operandCount() != width) {
        throw SqlError.invalid(
            row,
            "This row has %d values, but the first has %d".formatted(row.operandCount(), width));
      }
      rows.add(new ArrayList<>(expressions.bindAll(row.getOperandList())));
    }
    RelDataTypeFactory.Builder rowType = binder.types.builder();
    for (int c = 0; c < width; c++) {
      int column = c;
      String name = "column" + (c + 1);
      RelDataType type =
          c < targets.size()
              ? targets.get(c)
              : binder.coercion.commonType(
                  rows.stream().map(row -> row.get(column)).toList(), "The " + name + " of VALUES");
      for (int r = 0; type != null && r < rows.size(); r++) {
        RexNode value =
            binder.coercion.checkedCast(rows.get(r).get(c), type, nodes.get(r).operand(c));
        rows.get(r).set(c, ConstantFolder.fold(binder.rex, value));
      }
      rowType.add(name, type == null ? binder.rex.constantNull().getType() : type);
    }
    return toRows(rows, rowType.build(), oneRow);
  }

  /** Neighbouring rows of literals share an operator; any other row is computed on its own. */
  private Rows toRows(List<List<RexNode>> rows, RelDataType rowType, From oneRow) {
    List<RelNode> parts = new ArrayList<>();
    List<ImmutableList<RexLiteral>> constant = new ArrayList<>();
    Runnable flush =
        () -> {
          if (!constant.isEmpty()) {
            parts.add(
                LogicalValues.create(binder.cluster, rowType, ImmutableList.copyOf(constant)));
            constant.clear();
          }
        };
    for (List<RexNode> row : rows) {
      if (row.stream().allMatch(RexLiteral.class::isInstance)) {
        constant.add(
            row.stream().map(RexLiteral.class::cast).collect(ImmutableList.toImmutableList()));
      } else {
        flush.run();
        parts.add(oneRow.rows().project(row, rowType.getFieldNames(), Set.of()).rel());
      }
    }
    flush.run();
    return new Rows(
        parts.size() == 1 ? parts.get(0) : LogicalUnion.create(parts, true),
        rowType.getFieldNames());
  }
}

package dev.sluice.adapter.embed;

import dev.sluice.adapter.sql.SqlTypes;
import dev.sluice.rules.catalog.Clusters;
import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.function.ConstantFolder;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * Copies a region's plan into a cluster of Sluice's own, for one execution. So executions share
 * nothing, parameters become constants, and each type is what the host's engine really holds.
 */
final class Translation {
  private final HostedRun execution;
  private final DataContext host;
  private final List<Enumerable<?>> inputs;
  private final Map<Integer, Table> copies = new HashMap<>();
  private final RexBuilder rex = new RexBuilder(new SqlTypes());
  private final RelOptCluster cluster = Clusters.create(rex, ConstantFolder.INSTANCE);

  Translation(HostedRun execution, DataContext host, List<Enumerable<?>> inputs) {
    this.execution = execution;
    this.host = host;
    this.inputs = inputs;
  }

  /** A node whose columns have the {@link #type}s of the host's. */
  RelNode translate(RelNode node) {
    RelNode copy = copy(node, node.getInputs().stream().map(this::translate).toList());
    List<RexNode> casts = new ArrayList<>();
    for (RelDataTypeField field : node.getRowType().getFieldList()) {
      casts.add(cast(rex.makeInputRef(copy, field.getIndex()), type(field.getType(), node)));
    }
    return casts.stream().allMatch(RexInputRef.class::isInstance) ? copy : project(copy, casts);
  }

  private RelNode copy(RelNode node, List<RelNode> in) {
    if (node instanceof FolderScan scan) {
      return scan(execution.files(scan));
    } else if (node instanceof HostInput input) {
      List<Field> fields =
          input.getRowType().getFieldList().stream()
              .map(field -> new Field(field.getName(), type(field.getType(), node)))
              .toList();
      return scan(
          copies.computeIfAbsent(
              input.index(), i -> execution.copy("#" + i, fields, inputs.get(i))));
    } else if (node instanceof Project project) {
      return project(
          in.get(0), project.getProjects().stream().map(e -> expression(e, node, in)).toList());
    } else if (node instanceof Filter filter) {
      return LogicalFilter.create(in.get(0), expression(filter.getCondition(), node, in));
    } else if (node instanceof Join join) {
      RexNode condition = expression(join.getCondition(), node, in);
      return LogicalJoin.create(
          in.get(0), in.get(1), List.of(), condition, Set.of(), join.getJoinType());
    } else if (node instanceof Aggregate aggregate) {
      return aggregate(aggregate, in.get(0));
    } else if (node instanceof Sort sort) {
      return LogicalSort.create(
          in.get(0), explicitNulls(sort.getCollation()), sort.offset, sort.fetch);
    }
    return LogicalUnion.create(in, ((Union) node).all);
  }

  private RelNode scan(Table table) {
    return HostedRun.scan(cluster, table, new SluiceTable(table).getRowType(rex.getTypeFactory()));
  }

  private static RelNode project(RelNode input, List<RexNode> values) {
    return LogicalProject.create(input, List.of(), values, (List<String>) null, Set.of());
  }

  private RelNode aggregate(Aggregate aggregate, RelNode rows) {
    // Calcite wants the column of a FILTER to be NOT NULL, which no scan of ours declares.
    List<RexNode> columns = new ArrayList<>(rex.identityProjects(rows.getRowType()));
    for (AggregateCall call : aggregate.getAggCallList()) {
      if (call.hasFilter()) {
        RexNode filter = rex.makeInputRef(rows, call.filterArg);
        columns.set(call.filterArg, rex.makeCall(SqlStdOperatorTable.IS_TRUE, filter));
      }
    }
    RelNode input = project(rows, columns);
    List<AggregateCall> calls = new ArrayList<>();
    for (AggregateCall call : aggregate.getAggCallList()) {
      calls.add(
          AggregateCall.create(
              call.getParserPosition(),
              call.getAggregation(),
              call.isDistinct(),
              false,
              false,
              call.rexList,
              call.getArgList(),
              call.filterArg,
              null,
              RelCollations.EMPTY,
              aggregate.hasEmptyGroup(),
              input,
              null,
              null));
    }
    return LogicalAggregate.create(
        input, List.of(), aggregate.getGroupSet(), aggregate.getGroupSets(), calls);
  }

  /** Where a key is silent, the host puts NULLs last in either direction. */
  private static RelCollation explicitNulls(RelCollation order) {
    return RelCollations.of(
        order.getFieldCollations().stream()
            .map(
                key ->
                    key.nullDirection == RelFieldCollation.NullDirection.UNSPECIFIED
                        ? key.withNullDirection(RelFieldCollation.NullDirection.LAST)
                        : key)
            .toList());
  }

  private RexNode expression(RexNode value, RelNode owner, List<RelNode> in) {
    List<RelDataType> row =
        in.stream()
            .flatMap(input -> RelOptUtil.getFieldTypeList(input.getRowType()).stream())
            .toList();
    // The host, too, spells SEARCH out as comparisons, and pads their literals as it does so.
    return convert(
        RexUtil.expandSearch(owner.getCluster().getRexBuilder(), null, value), owner, row);
  }

  private RexNode convert(RexNode value, RelNode owner, List<RelDataType> row) {
    if (value instanceof RexInputRef column) {
      return rex.makeInputRef(row.get(column.getIndex()), column.getIndex());
    }
    if (value.getType().getSqlTypeName() == SqlTypeName.SYMBOL) {
      return value;
    }
    RelDataType type = SluiceTypes.toCalcite(type(value.getType(), owner), rex.getTypeFactory());
    if (value instanceof RexCall call) {
      List<RexNode> operands =
          call.getOperands().stream().map(each -> convert(each, owner, row)).toList();
      return rex.makeCall(type, call.getOperator(), operands);
    }
    if (value instanceof RexDynamicParam parameter) {
      return rex.makeLiteral(host.get(parameter.getName()), type, true);
    }
    return SqlTypeUtil.isBoolean(type)
        ? value
        : ConstantFolder.fold(rex, rex.makeAbstractCast(type, value, false));
  }

  private RexNode cast(RexNode value, Type type) {
    return SluiceTypes.toRuntime(value.getType()).equals(type)
        ? value
        : rex.makeAbstractCast(SluiceTypes.toCalcite(type, rex.getTypeFactory()), value, false);
  }

  /** A decimal at the host's limit of digits may have been cut to that, but its values are not. */
  private static Type type(RelDataType declared, RelNode owner) {
    Type type = SluiceTypes.toRuntime(declared);
    int limit =
        owner.getCluster().getTypeFactory().getTypeSystem().getMaxPrecision(SqlTypeName.DECIMAL);
    return type.precision() >= limit ? Type.decimal(Decimals.MAX_PRECISION, type.scale()) : type;
  }
}

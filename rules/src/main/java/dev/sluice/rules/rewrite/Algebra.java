package dev.sluice.rules.rewrite;

import com.google.common.collect.ImmutableList;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;

/** Makes the columns, expressions and small pieces of plan that one query's rewrites need. */
final class Algebra {
  private final RelOptCluster cluster;
  private final RexBuilder rex;
  private final Simplifier simplifier;
  private final List<RexInputRef> columns = new ArrayList<>();

  Algebra(RelOptCluster cluster) {
    this.cluster = cluster;
    this.rex = cluster.getRexBuilder();
    this.simplifier = new Simplifier(rex);
  }

  RelOptCluster cluster() {
    return cluster;
  }

  RexBuilder rex() {
    return rex;
  }

  /** A new column. All are nullable, because an outer join may come to stand above any. */
  RexInputRef newColumn(RelDataType type) {
    RexInputRef column = new RexInputRef(columns.size(), nullable(type));
    columns.add(column);
    return column;
  }

  RexInputRef newColumn(SqlTypeName type) {
    return newColumn(rex.getTypeFactory().createSqlType(type));
  }

  List<RexInputRef> newColumns(RelDataType row) {
    return row.getFieldList().stream().map(field -> newColumn(field.getType())).toList();
  }

  List<RexInputRef> newColumnsLike(List<? extends RexNode> models) {
    return models.stream().map(model -> newColumn(model.getType())).toList();
  }

  int columnCount() {
    return columns.size();
  }

  RexInputRef column(int index) {
    return columns.get(index);
  }

  List<RexInputRef> columns(ImmutableBitSet indexes) {
    return indexes.asList().stream().map(columns::get).toList();
  }

  RelDataType rowType(List<RexInputRef> fields) {
    return rex.getTypeFactory()
        .createStructType(RexUtil.types(fields), fields.stream().map(f -> f.getName()).toList());
  }

  RexNode call(SqlOperator operator, RexNode... operands) {
    return rex.makeCall(operator, operands);
  }

  RexLiteral bigint(long value) {
    return rex.makeBigintLiteral(BigDecimal.valueOf(value));
  }

  RexNode nullLike(RexNode model) {
    return rex.makeNullLiteral(model.getType());
  }

  RexNode cast(RexNode value, RelDataType type) {
    return simplify(rex.makeAbstractCast(nullable(type), value, false));
  }

  /** CASE WHEN {@code condition} THEN {@code value} ELSE {@code otherwise} END. */
  RexNode choose(RexNode condition, RexNode value, RexNode otherwise) {
    return rex.makeCall(
        nullable(value.getType()), SqlStdOperatorTable.CASE, List.of(condition, value, otherwise));
  }

  RexNode coalesce(RexNode value, RexNode otherwise) {
    return choose(call(SqlStdOperatorTable.IS_NOT_NULL, value), value, otherwise);
  }

  RexNode simplify(RexNode expression) {
    return simplifier.simplify(expression);
  }

  /** The expression as conditions that are all TRUE exactly where it is. */
  List<Condition> conditions(RexNode expression) {
    return simplifier.conjuncts(expression).stream().map(Condition::of).toList();
  }

  /** The conditions that each pair of columns is equal, or NULL on both sides. */
  List<Condition> same(List<RexInputRef> left, List<RexInputRef> right) {
    return IntStream.range(0, left.size())
        .mapToObj(i -> call(SqlStdOperatorTable.IS_NOT_DISTINCT_FROM, left.get(i), right.get(i)))
        .map(Condition::of)
        .toList();
  }

  /** The values as columns: those that {@code input} does not have already are computed. */
  Relation compute(Op input, List<? extends RexNode> values) {
    ImmutableBitSet available = input.columns();
    Map<RexInputRef, RexNode> definitions = new LinkedHashMap<>();
    List<RexInputRef> fields = new ArrayList<>();
    for (RexNode value : values) {
      if (value instanceof RexInputRef column && available.get(column.getIndex())) {
        fields.add(column);
      } else {
        RexInputRef column = newColumn(value.getType());
        definitions.put(column, value);
        fields.add(column);
      }
    }
    return new Relation(Op.Compute.of(input, definitions), fields);
  }

  /** The relation with the types of {@code row}. */
  Relation convert(Relation input, RelDataType row) {
    List<RexNode> values = new ArrayList<>();
    for (RelDataTypeField field : row.getFieldList()) {
      values.add(cast(input.fields().get(field.getIndex()), field.getType()));
    }
    return compute(input.op(), values);
  }

  Op values(List<RexInputRef> fields, ImmutableList<ImmutableList<RexLiteral>> rows) {
    RelTraitSet traits = cluster.traitSetOf(Convention.NONE);
    return new Op.Scan(new LogicalValues(cluster, traits, rowType(fields), rows), fields);
  }

  static Relation distinct(Relation input) {
    List<RexInputRef> keys = Columns.union(input.fields(), List.of());
    return input.withOp(new Op.Aggregate(input.op(), keys, Map.of()));
  }

  /** Numbers the rows of each partition from 1, in column {@code number}. */
  static Op numberRows(Op input, Over over, RexInputRef number) {
    return new Op.Window(input, over, Map.of(number, Call.of(SqlStdOperatorTable.ROW_NUMBER)));
  }

  /**
   * An aggregate whose row may turn out to be missing, and then is NULLs. {@code place} puts the
   * calls, under new columns, into a plan; the result has the original columns, with 0 for a COUNT.
   */
  Op withZeroCounts(Map<RexInputRef, Call> calls, Function<Map<RexInputRef, Call>, Op> place) {
    Map<RexInputRef, Call> renamed = new LinkedHashMap<>();
    Map<RexInputRef, RexNode> zeros = new LinkedHashMap<>();
    calls.forEach(
        (column, call) -> {
          RexInputRef raw = call.startsAtZero() ? newColumn(column.getType()) : column;
          renamed.put(raw, call);
          if (call.startsAtZero()) {
            zeros.put(column, coalesce(raw, rex.makeZeroLiteral(column.getType())));
          }
        });
    return Op.Compute.of(place.apply(renamed), zeros);
  }

  private RelDataType nullable(RelDataType type) {
    return type.isNullable() ? type : rex.getTypeFactory().createTypeWithNullability(type, true);
  }
}

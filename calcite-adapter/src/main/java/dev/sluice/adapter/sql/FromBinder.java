package dev.sluice.adapter.sql;

import com.google.common.collect.ImmutableSet;
import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.TableCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.util.ImmutableBitSet;

/** Binds a FROM clause: tables, sub-queries and the joins between them. */
final class FromBinder {
  private final Binder binder;
  private final Environment environment;

  FromBinder(Binder binder, Environment environment) {
    this.binder = binder;
    this.environment = environment;
  }

  /** What a SELECT without FROM reads. */
  static From oneRow(Binder binder) {
    return new From(LogicalValues.createOneRow(binder.cluster), List.of());
  }

  From bind(SqlSelect select) {
    SqlNode from = select.getFrom();
    SqlNode implied = SetReturning.impliedTable(binder, select);
    if (implied != null) {
      return SetReturning.hidden(
          bind(from == null ? implied : Nodes.commaJoin(from, implied), environment));
    }
    return from == null ? oneRow(binder) : bind(from, environment);
  }

  /**
   * What a LATERAL sub-query or a table function sees is {@code lateral}: also the tables to its
   * left.
   */
  private From bind(SqlNode node, Environment lateral) {
    return binder.budget.descend(
        node,
        () ->
            switch (node.getKind()) {
              case IDENTIFIER -> binder.tables.bind((SqlIdentifier) node, lateral);
              case AS -> aliased((SqlCall) node, lateral);
              case JOIN -> join((SqlJoin) node, lateral);
              case LATERAL ->
                  From.of(binder.queries.bind(((SqlCall) node).operand(0), lateral), null);
              default -> From.of(binder.queries.bind(node, environment), null);
            });
  }

  private From aliased(SqlCall as, Environment lateral) {
    From from = bind(as.operand(0), lateral);
    SqlIdentifier alias = as.operand(1);
    List<SqlIdentifier> names =
        as.getOperandList().stream().skip(2).map(SqlIdentifier.class::cast).toList();
    if (names.isEmpty()
        && as.operand(0) instanceof TableCall call
        && SetReturning.FUNCTIONS.contains(call.getSimple())
        && from.width() == 1) {
      // As in PostgreSQL, the alias of such a function also names its column.
      names = List.of(alias);
    }
    List<From.Column> visible = from.star(null);
    Rows all = from.rows();
    Rows rows =
        all.project(
            visible.stream().map(column -> all.column(column.index())).toList(),
            visible.stream().map(From.Column::name).toList(),
            Set.of());
    return From.of(rows.renamed(names), alias.getSimple());
  }

  private From join(SqlJoin join, Environment lateral) {
    From left = bind(join.getLeft(), lateral);
    Scope leftScope = new Scope(left, null, lateral.outer());
    From right = bind(join.getRight(), lateral.inside(leftScope));
    checkDistinctTables(left, right, join.getRight());
    List<From.Column> columns = new ArrayList<>(left.columns());
    right.columns().forEach(column -> columns.add(column.shifted(left.width())));
    RexNode always = binder.rex.makeLiteral(true);
    From pairs = new From(join(left, right, always, Set.of(), JoinRelType.INNER), columns);

    UsingColumns using = new UsingColumns(binder, join, left, right);
    ExpressionBinder on = ExpressionBinder.over(binder, environment, pairs, "ON");
    SqlNode written = join.getConditionType() == JoinConditionType.ON ? join.getCondition() : null;
    RexNode condition = written == null ? using.condition(pairs) : on.condition(written);

    JoinRelType type = typeOf(join);
    boolean asOf = join.getJoinType() == JoinType.ASOF || join.getJoinType() == JoinType.LEFT_ASOF;
    if ((asOf || !type.projectsRight()) && !leftScope.variables().isEmpty()) {
      throw SqlError.unsupported("LATERAL in a SEMI, ANTI or ASOF JOIN", join.getParserPosition());
    }
    if (asOf) {
      return new From(new AsOfJoin(binder, left, right).bind(join, condition, type), columns);
    }
    if (!type.projectsRight()) {
      return new From(join(left, right, condition, on.variables(), type), left.columns());
    }
    RelNode rel =
        leftScope.variables().isEmpty()
            ? join(left, right, condition, on.variables(), type)
            : lateralJoin(join, leftScope, right, condition, on.variables());
    return using.merge(new From(rel, columns), type);
  }

  private static RelNode join(
      From left, From right, RexNode condition, Set<CorrelationId> variables, JoinRelType type) {
    return LogicalJoin.create(left.rel(), right.rel(), List.of(), condition, variables, type);
  }

  /** A join whose right side is computed for each row of the left. */
  private RelNode lateralJoin(
      SqlJoin join, Scope leftScope, From right, RexNode condition, Set<CorrelationId> variables) {
    JoinRelType type = typeOf(join);
    if (type.generatesNullsOnLeft()) {
      throw SqlError.invalid(join, "A LATERAL sub-query cannot read across a RIGHT or FULL JOIN");
    }
    if (type == JoinRelType.INNER) {
      RelNode pairs = correlate(leftScope, right.rel(), type);
      return condition.isAlwaysTrue()
          ? pairs
          : LogicalFilter.create(pairs, condition, ImmutableSet.copyOf(variables));
    }
    if (!variables.isEmpty()) {
      throw SqlError.unsupported(
          "a correlated sub-query in the ON of a LEFT JOIN LATERAL", join.getParserPosition());
    }
    int leftWidth = leftScope.from().width();
    RexNode onRight =
        condition.accept(
            new RexShuttle() {
              @Override
              public RexNode visitInputRef(RexInputRef column) {
                return column.getIndex() < leftWidth
                    ? leftScope.correlated(column.getIndex())
                    : right.rows().column(column.getIndex() - leftWidth);
              }
            });
    return correlate(
        leftScope,
        onRight.isAlwaysTrue() ? right.rel() : LogicalFilter.create(right.rel(), onRight),
        type);
  }

  private static RelNode correlate(Scope leftScope, RelNode right, JoinRelType type) {
    CorrelationId variable = leftScope.variables().iterator().next();
    ImmutableBitSet read = RelOptUtil.correlationColumns(variable, right);
    return LogicalCorrelate.create(leftScope.from().rel(), right, List.of(), variable, read, type);
  }

  private static JoinRelType typeOf(SqlJoin join) {
    return switch (join.getJoinType()) {
      case LEFT, LEFT_ASOF -> JoinRelType.LEFT;
      case LEFT_SEMI_JOIN -> JoinRelType.SEMI;
      case LEFT_ANTI_JOIN -> JoinRelType.ANTI;
      case RIGHT -> JoinRelType.RIGHT;
      case FULL -> JoinRelType.FULL;
      default -> JoinRelType.INNER;
    };
  }

  private static void checkDistinctTables(From left, From right, SqlNode place) {
    for (String table :
        right.columns().stream()
            .map(From.Column::table)
            .filter(Objects::nonNull)
            .distinct()
            .toList()) {
      if (!left.star(table).isEmpty()) {
        throw SqlError.invalid(place, "FROM names " + table + " twice; give one of them an alias");
      }
    }
  }
}

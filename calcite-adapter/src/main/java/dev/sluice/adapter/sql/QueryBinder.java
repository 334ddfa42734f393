package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Syntax;
import dev.sluice.rules.logical.CommonQuery;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalIntersect;
import org.apache.calcite.rel.logical.LogicalMinus;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;

/** Binds any kind of query: WITH and set operations here, the others in their own classes. */
final class QueryBinder {
  /** The ORDER BY, OFFSET and LIMIT after a query. */
  record Ordering(List<SqlNode> keys, @Nullable SqlNode offset, @Nullable SqlNode fetch) {
    static final Ordering NONE = new Ordering(List.of(), null, null);
  }

  /** Calcite's walks see a plan as a tree. They may go this far into the queries that one reads. */
  private static final int MOST_NODES_SPELLED_OUT = 10_000;

  private final Binder binder;

  /** The size of the WITH queries and views that have been read, counted at each use. */
  private long namedNodesRead;

  QueryBinder(Binder binder) {
    this.binder = binder;
  }

  Rows bind(SqlNode query, Environment environment) {
    return binder.budget.descend(
        query,
        () ->
            query instanceof SqlOrderBy by
                ? bind(by.query, new Ordering(by.orderList, by.offset, by.fetch), environment)
                : bind(query, Ordering.NONE, environment));
  }

  /** Binds a WITH query or a view once, and gives the same rows to each use. */
  Supplier<Rows> reusable(Supplier<Rows> binding) {
    long spentBefore = binder.budget.spent();
    long readBefore = namedNodesRead;
    Rows bound = binding.get();
    long read = namedNodesRead - readBefore;
    namedNodesRead = readBefore;
    boolean isLarge = read > MOST_NODES_SPELLED_OUT;
    Rows rows = isLarge ? bound.with(new CommonQuery(bound.rel())) : bound;
    long size = isLarge ? 1 : read + binder.budget.spent() - spentBefore;
    return () -> {
      namedNodesRead += size;
      return rows;
    };
  }

  /** The types that the branches of a set operation convert to. */
  List<RelDataType> commonTypes(List<Rows> branches, SqlCall operation) {
    String name = operation.getOperator().getName();
    int width = branches.get(0).width();
    for (Rows branch : branches) {
      if (branch.width() != width) {
        throw SqlError.invalid(
            operation,
            "The queries of %s have %d and %d columns".formatted(name, width, branch.width()));
      }
    }
    List<RelDataType> types = new ArrayList<>();
    for (int c = 0; c < width; c++) {
      int column = c;
      List<RexNode> values = branches.stream().map(branch -> branch.value(column)).toList();
      RelDataType type = binder.coercion.commonType(values, "Column " + (c + 1) + " of " + name);
      types.add(type == null ? values.get(0).getType() : type);
    }
    return types;
  }

  Rows combine(List<Rows> branches, SqlCall operation) {
    List<RelDataType> types = commonTypes(branches, operation);
    List<RelNode> inputs =
        branches.stream()
            .map(branch -> binder.coercion.convert(branch, types, operation).rel())
            .toList();
    boolean all = ((SqlSetOperator) operation.getOperator()).isAll();
    return branches
        .get(0)
        .with(
            switch (operation.getKind()) {
              case UNION -> LogicalUnion.create(inputs, all);
              case INTERSECT -> LogicalIntersect.create(inputs, all);
              default -> LogicalMinus.create(inputs, all);
            });
  }

  private Rows bind(SqlNode query, Ordering ordering, Environment environment) {
    if (query instanceof SqlWith with) {
      Environment inner = new WithBinder(binder).bind(with, environment);
      return binder.budget.descend(with.body, () -> bind(with.body, ordering, inner));
    }
    if (query instanceof SqlSelect select) {
      From from = new FromBinder(binder, environment).bind(select);
      return new SelectBinder(binder, environment, select, from).bind(ordering);
    }
    Rows rows =
        switch (Nodes.requireQuery(query).getKind()) {
          case ORDER_BY -> bind(query, environment);
          case VALUES -> new ValuesBinder(binder, environment).bind((SqlCall) query, List.of());
          default -> setOperation((SqlCall) query, environment);
        };
    return ordering == Ordering.NONE
        ? rows
        : new SelectBinder(binder, environment, Nodes.selectAll(query), From.of(rows, null))
            .bind(ordering);
  }

  /** A chain of unions becomes one operator, however long it is. */
  private Rows setOperation(SqlCall operation, Environment environment) {
    Deque<SqlNode> branches = new ArrayDeque<>();
    SqlCall link = operation;
    branches.addFirst(link.operand(1));
    while (link.getKind() == SqlKind.UNION && Syntax.is(link.operand(0), link.getOperator())) {
      link = link.operand(0);
      branches.addFirst(link.operand(1));
    }
    branches.addFirst(link.operand(0));
    return combine(branches.stream().map(branch -> bind(branch, environment)).toList(), operation);
  }
}

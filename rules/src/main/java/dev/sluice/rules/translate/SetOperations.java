package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.concat;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.sql.SqlKind;

/** Spells UNION, INTERSECT and EXCEPT with UNION ALL, grouping and null-safe joins. */
final class SetOperations {
  private final RelationBuilder builder;
  private final Columns columns;

  SetOperations(RelationBuilder builder) {
    this.builder = builder;
    this.columns = builder.columns();
  }

  /** The inputs have the operation's types. */
  Output convert(SetOp operation, List<Output> inputs) {
    Output result = inputs.get(0);
    if (operation.kind == SqlKind.UNION) {
      result = unionAll(inputs, operation.all);
    } else {
      JoinRelType type = operation.kind == SqlKind.INTERSECT ? JoinRelType.SEMI : JoinRelType.ANTI;
      for (Output next : inputs.subList(1, inputs.size())) {
        result = operation.all ? matchCopies(type, result, next) : match(type, result, next);
      }
    }
    return operation.all ? result : RelationBuilder.distinct(result);
  }

  /** Takes in the branches of nested unions, so that a long chain is one operator. */
  private Output unionAll(List<Output> inputs, boolean keepsDuplicates) {
    List<Output> branches = new ArrayList<>();
    for (Output input : inputs) {
      Relation rows = input.relation();
      if (!keepsDuplicates
          && rows instanceof Relation.Aggregate distinct
          && distinct.calls().isEmpty()) {
        rows = distinct.input();
      }
      if (rows instanceof Relation.Union nested && nested.outputs().equals(input.columns())) {
        branches.addAll(nested.branches());
      } else {
        branches.add(input);
      }
    }
    List<Integer> outputs = columns.addLike(inputs.get(0).columns());
    return new Output(new Relation.Union(branches, outputs), outputs);
  }

  private Output match(JoinRelType type, Output left, Output right) {
    List<Expr> same = builder.same(left.columns(), right.columns());
    return left.with(new Relation.Join(type, left.relation(), right.relation(), same));
  }

  /** The n-th copy of a left row has a match if the right side holds at least n copies. */
  private Output matchCopies(JoinRelType type, Output left, Output right) {
    int number = columns.add(Type.BIGINT);
    int copies = columns.add(Type.BIGINT);
    Relation numbered =
        RelationBuilder.numberRows(left.relation(), left.columnSet(), List.of(), number);
    AggregateCall count = RelationBuilder.call(AggregateCall.Kind.COUNT, Type.BIGINT);
    Relation counted =
        new Relation.Aggregate(right.relation(), right.columnSet(), Map.of(copies, count));
    Expr enough = Exprs.test(Op.LESS_OR_EQUAL, columns.ref(number), columns.ref(copies));
    List<Expr> conditions = concat(builder.same(left.columns(), right.columns()), List.of(enough));
    return left.with(new Relation.Join(type, numbered, counted, conditions));
  }
}

package dev.sluice.rules.rewrite;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;

/** Spells UNION, INTERSECT and EXCEPT with UNION ALL, grouping and null-safe joins. */
final class SetOperations {
  private final Algebra algebra;

  SetOperations(Algebra algebra) {
    this.algebra = algebra;
  }

  /** The inputs have the operation's types. */
  Relation convert(SetOp operation, List<Relation> inputs) {
    Relation result = inputs.get(0);
    if (operation.kind == SqlKind.UNION) {
      result = unionAll(inputs, operation.all);
    } else {
      JoinRelType kind = operation.kind == SqlKind.INTERSECT ? JoinRelType.SEMI : JoinRelType.ANTI;
      for (Relation next : inputs.subList(1, inputs.size())) {
        result = operation.all ? matchCopies(kind, result, next) : match(kind, result, next);
      }
    }
    return operation.all ? result : Algebra.distinct(result);
  }

  /** Takes in the branches of nested unions, so that a long chain is one operator. */
  private Relation unionAll(List<Relation> inputs, boolean keepsDuplicates) {
    List<Relation> branches = new ArrayList<>();
    for (Relation input : inputs) {
      Op op = input.op();
      if (!keepsDuplicates && op instanceof Op.Aggregate distinct && distinct.calls().isEmpty()) {
        op = distinct.input();
      }
      if (op instanceof Op.Union nested && nested.outputs().equals(input.fields())) {
        branches.addAll(nested.branches());
      } else {
        branches.add(input);
      }
    }
    List<RexInputRef> outputs = algebra.newColumnsLike(inputs.get(0).fields());
    return new Relation(new Op.Union(branches, outputs), outputs);
  }

  private Relation match(JoinRelType kind, Relation left, Relation right) {
    List<Condition> same = algebra.same(left.fields(), right.fields());
    return left.withOp(new Op.Join(kind, left.op(), right.op(), same));
  }

  /** The n-th copy of a left row has a match if the right side holds at least n copies. */
  private Relation matchCopies(JoinRelType kind, Relation left, Relation right) {
    RexInputRef number = algebra.newColumn(SqlTypeName.BIGINT);
    RexInputRef copies = algebra.newColumn(SqlTypeName.BIGINT);
    Op numbered = Algebra.numberRows(left.op(), Over.numbering(left.fields(), List.of()), number);
    Op counted =
        new Op.Aggregate(
            right.op(), right.fields(), Map.of(copies, Call.of(SqlStdOperatorTable.COUNT)));
    List<Condition> conditions = new ArrayList<>(algebra.same(left.fields(), right.fields()));
    conditions.add(
        Condition.of(algebra.call(SqlStdOperatorTable.LESS_THAN_OR_EQUAL, number, copies)));
    return left.withOp(new Op.Join(kind, numbered, counted, conditions));
  }
}

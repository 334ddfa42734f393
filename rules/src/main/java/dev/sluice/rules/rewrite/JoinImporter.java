package dev.sluice.rules.rewrite;

import dev.sluice.runtime.error.SluiceException;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.ConditionalCorrelate;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;

/** Imports joins, lateral ones and those with sub-queries in their condition too. */
final class JoinImporter {
  private final Importer importer;
  private final Algebra algebra;

  JoinImporter(Importer importer) {
    this.importer = importer;
    this.algebra = importer.algebra();
  }

  Relation convert(Correlate correlate) {
    Relation left = importer.convert(correlate.getLeft());
    Relation right = importer.convertInner(correlate.getRight(), correlate, left.fields());
    RexNode condition =
        correlate instanceof ConditionalCorrelate conditional
            ? conditional.getCondition()
            : algebra.rex().makeLiteral(true);
    List<RexInputRef> row = Columns.concat(left.fields(), right.fields());
    return join(correlate, correlate.getJoinType(), condition, new Sides(left, right, row));
  }

  Relation convert(Join join) {
    JoinRelType kind = join.getJoinType();
    if (kind == JoinRelType.ASOF || kind == JoinRelType.LEFT_ASOF) {
      throw SluiceException.unsupported("ASOF JOIN");
    }
    if (kind == JoinRelType.RIGHT) {
      return join(join, JoinRelType.LEFT, join.getCondition(), sides(join).swapped());
    }
    if (kind == JoinRelType.FULL && RowImporter.hasSubQuery(join.getCondition())) {
      return fullJoinAsUnion(join);
    }
    return join(join, kind, join.getCondition(), sides(join));
  }

  /** The inputs, and the row by which the condition numbers its columns. */
  private record Sides(Relation left, Relation right, List<RexInputRef> row) {
    Sides swapped() {
      return new Sides(right, left, row);
    }
  }

  private Sides sides(Join join) {
    Relation left = importer.convert(join.getLeft());
    Relation right = importer.convert(join.getRight());
    return new Sides(left, right, Columns.concat(left.fields(), right.fields()));
  }

  private Relation join(RelNode owner, JoinRelType kind, RexNode condition, Sides sides) {
    Op left = sides.left().op();
    Op right = sides.right().op();
    if (kind == JoinRelType.INNER) {
      Op pairs = new Op.Join(kind, left, right, List.of());
      return new Relation(
          new RowImporter(importer, owner, pairs, sides.row()).filter(condition), sides.row());
    }
    RowImporter on = new RowImporter(importer, owner, right, sides.row());
    if (kind == JoinRelType.LEFT_MARK) {
      return markJoin(on.project(List.of(condition)), sides.left());
    }
    // With a sub-query, the condition becomes a filter on the right that depends on the left row.
    Op.Join join =
        RowImporter.hasSubQuery(condition)
            ? new Op.Join(kind, left, on.filter(condition), List.of())
            : new Op.Join(kind, left, right, on.conditions(condition));
    return new Relation(join, join.keepsRight() ? sides.row() : sides.left().fields());
  }

  /** A mark join to rows whose only field is the condition, which is three-valued. */
  private Relation markJoin(Relation tested, Relation left) {
    Op right = tested.op();
    RexNode condition = tested.fields().get(0);
    if (right instanceof Op.Compute compute && compute.definitions().size() == 1) {
      condition = Columns.replace(condition, compute.definitions());
      right = condition.equals(tested.fields().get(0)) ? right : compute.input();
    }
    List<Condition> conditions =
        Simplifier.operandsOf(SqlKind.AND, condition).stream().map(Condition::of).toList();
    RexInputRef mark = algebra.newColumn(SqlTypeName.BOOLEAN);
    return new Relation(
        new Op.Join(JoinRelType.LEFT_MARK, left.op(), right, conditions, mark),
        Columns.concat(left.fields(), List.of(mark)));
  }

  /** The LEFT JOIN, and the right rows that have no partner. */
  private Relation fullJoinAsUnion(Join join) {
    Relation kept = join(join, JoinRelType.LEFT, join.getCondition(), sides(join));
    Sides sides = sides(join);
    Relation lonely = join(join, JoinRelType.ANTI, join.getCondition(), sides.swapped());
    List<RexNode> nulls = sides.left().fields().stream().map(algebra::nullLike).toList();
    Relation padded = algebra.compute(lonely.op(), Columns.concat(nulls, lonely.fields()));
    List<RexInputRef> outputs = algebra.newColumnsLike(kept.fields());
    return new Relation(new Op.Union(List.of(kept, padded), outputs), outputs);
  }
}

package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.ConditionalCorrelate;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;

/** Translates joins, lateral ones and those with sub-queries in their condition too. */
final class JoinTranslator {
  /** The inputs, and the row by which the condition numbers its columns. */
  private record Sides(Output left, Output right, List<Integer> row) {
    Sides(Output left, Output right) {
      this(left, right, concat(left.columns(), right.columns()));
    }

    Sides swapped() {
      return new Sides(right, left, row);
    }
  }

  private final Translator translator;
  private final Columns columns;

  JoinTranslator(Translator translator) {
    this.translator = translator;
    this.columns = translator.builder().columns();
  }

  Output convert(Correlate correlate) {
    Output left = translator.convert(correlate.getLeft());
    Output right = translator.convertInner(correlate.getRight(), correlate, left.columns());
    RexNode condition =
        correlate instanceof ConditionalCorrelate conditional
            ? conditional.getCondition()
            : correlate.getCluster().getRexBuilder().makeLiteral(true);
    Sides sides = new Sides(left, right);
    JoinRelType type = correlate.getJoinType();
    if (type == JoinRelType.INNER || (type == JoinRelType.LEFT && condition.isAlwaysTrue())) {
      Relation pairs =
          LateralValues.expand(translator.builder(), left.relation(), right.relation());
      if (pairs != null) {
        return filtered(correlate, pairs, condition, sides);
      }
    }
    return join(correlate, type, condition, sides);
  }

  Output convert(Join join) {
    JoinRelType type = join.getJoinType();
    if (type == JoinRelType.ASOF || type == JoinRelType.LEFT_ASOF) {
      throw SluiceException.unsupported("ASOF JOIN");
    }
    Sides sides =
        new Sides(translator.convert(join.getLeft()), translator.convert(join.getRight()));
    if (type == JoinRelType.RIGHT) {
      return join(join, JoinRelType.LEFT, join.getCondition(), sides.swapped());
    }
    if (type == JoinRelType.FULL && onRight(join, sides).needsOperators(join.getCondition())) {
      return fullJoinAsUnion(join, sides);
    }
    return join(join, type, join.getCondition(), sides);
  }

  private RowTranslator onRight(RelNode owner, Sides sides) {
    return new RowTranslator(translator, owner, sides.right().relation(), sides.row());
  }

  private Output join(RelNode owner, JoinRelType type, RexNode condition, Sides sides) {
    Relation left = sides.left().relation();
    Relation right = sides.right().relation();
    if (type == JoinRelType.INNER) {
      return filtered(owner, new Relation.Join(type, left, right, List.of()), condition, sides);
    }
    RowTranslator on = onRight(owner, sides);
    if (type == JoinRelType.LEFT_MARK) {
      List<Expr> threeValued = Exprs.conjuncts(on.value(condition));
      int mark = columns.add(Type.BOOLEAN);
      return new Output(
          new Relation.Join(type, left, on.top(), threeValued, mark),
          concat(sides.left().columns(), List.of(mark)));
    }
    // With a sub-query, the condition becomes a filter on the right that depends on the left row.
    Relation join =
        on.needsOperators(condition)
            ? new Relation.Join(type, left, on.filter(condition), List.of())
            : new Relation.Join(type, left, right, on.conditions(condition));
    return new Output(join, type.projectsRight() ? sides.row() : sides.left().columns());
  }

  private Output filtered(RelNode owner, Relation pairs, RexNode condition, Sides sides) {
    return new Output(
        new RowTranslator(translator, owner, pairs, sides.row()).filter(condition), sides.row());
  }

  /** The LEFT JOIN, and the right rows that have no partner. */
  private Output fullJoinAsUnion(Join join, Sides sides) {
    Output kept = join(join, JoinRelType.LEFT, join.getCondition(), sides);
    Sides again =
        new Sides(translator.convert(join.getLeft()), translator.convert(join.getRight()));
    Output lonely = join(join, JoinRelType.ANTI, join.getCondition(), again.swapped());
    List<Expr> nulls =
        transform(again.left().columns(), column -> RelationBuilder.nullOf(columns.type(column)));
    Output padded =
        translator
            .builder()
            .compute(lonely.relation(), concat(nulls, columns.refs(lonely.columns())));
    List<Integer> outputs = columns.addLike(kept.columns());
    return new Output(new Relation.Union(List.of(kept, padded), outputs), outputs);
  }
}

package dev.sluice.rules.join;

import dev.sluice.runtime.expr.Expr;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Something that ties leaves of a {@link JoinGraph} together. */
sealed interface Edge {
  /** The leaves that must all be joined before the edge is done with. */
  ImmutableBitSet leaves();

  /** The columns that a join of some of the leaves must carry for the edge's sake. */
  ImmutableBitSet columnsNeeded(ImmutableBitSet joined);

  /**
   * A condition that the joined rows must satisfy.
   *
   * @param order where it comes in the order of evaluation, which matters if it can fail
   * @param key the condition as a key, if it can be one
   * @param cost of checking it for one pair of rows
   */
  record Condition(
      Expr expr,
      ImmutableBitSet columns,
      ImmutableBitSet leaves,
      int order,
      @Nullable Key key,
      double cost)
      implements Edge {
    @Override
    public ImmutableBitSet columnsNeeded(ImmutableBitSet joined) {
      return columns;
    }
  }

  /** An equality, and the leaves that each of its sides reads. */
  record Key(
      Equality equality, ImmutableBitSet leftLeaves, ImmutableBitSet rightLeaves, boolean canFail) {
    /** The equality with its sides as those of a join, if they fall on either side of it. */
    @Nullable Equality between(ImmutableBitSet left, ImmutableBitSet right) {
      if (left.contains(leftLeaves) && right.contains(rightLeaves)) {
        return equality;
      }
      return left.contains(rightLeaves) && right.contains(leftLeaves) ? equality.swapped() : null;
    }
  }

  /**
   * Columns of different leaves that must all be equal. Any two sets of leaves that have a member
   * each can be joined on it, and one comparison is enough however many they have.
   *
   * @param members those that the query wants anyway come first
   */
  record EqualColumns(List<Member> members, ImmutableBitSet leaves) implements Edge {
    record Member(int column, int leaf) {}

    /** The member that speaks for all those of some leaves. */
    int representative(ImmutableBitSet joined) {
      for (Member member : members) {
        if (joined.get(member.leaf())) {
          return member.column();
        }
      }
      throw new IllegalArgumentException("No member in " + joined);
    }

    @Override
    public ImmutableBitSet columnsNeeded(ImmutableBitSet joined) {
      return ImmutableBitSet.of(representative(joined));
    }
  }

  /**
   * An outer, semi, anti or mark join whose right side is one leaf. Its left side can be any join
   * that has the leaves it requires, since (A ⋈ B) ⟕ R = (A ⟕ R) ⋈ B if the condition ignores B.
   *
   * @param mark the column that a mark join adds, or -1
   */
  record Attachment(
      int leaf, JoinRelType type, List<Condition> conditions, int mark, ImmutableBitSet leaves)
      implements Edge {
    @Override
    public ImmutableBitSet columnsNeeded(ImmutableBitSet joined) {
      return ImmutableBitSet.union(conditions.stream().map(Condition::columns).toList());
    }
  }
}

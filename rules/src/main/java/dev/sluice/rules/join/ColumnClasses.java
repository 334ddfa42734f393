package dev.sluice.rules.join;

import dev.sluice.rules.join.Edge.EqualColumns.Member;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.JoinKey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.util.ImmutableBitSet;

/** Gathers equalities between columns into classes: a = b and b = c make {a, b, c}. */
final class ColumnClasses {
  private final List<List<Member>> classes = new ArrayList<>();

  /**
   * Takes over an equality, unless it is not a plain one between two columns, or would put two
   * columns of one leaf in a class, where no join would compare them.
   */
  boolean add(Edge.Key key) {
    Equality equality = key.equality();
    if (equality.nulls() != JoinKey.Nulls.DISTINCT
        || !(equality.left() instanceof Expr.Column left)
        || !(equality.right() instanceof Expr.Column right)) {
      return false;
    }
    List<Member> first = classOf(new Member(left.index(), key.leftLeaves().nth(0)));
    List<Member> second = classOf(new Member(right.index(), key.rightLeaves().nth(0)));
    if (first.equals(second)) {
      return true;
    }
    if (leaves(first).intersects(leaves(second))) {
      return false;
    }
    classes.remove(first);
    classes.remove(second);
    classes.add(Stream.concat(first.stream(), second.stream()).toList());
    return true;
  }

  /** The classes, with the {@code live} columns first in each. */
  List<Edge.EqualColumns> edges(ImmutableBitSet live) {
    Comparator<Member> liveFirst = Comparator.comparing(member -> !live.get(member.column()));
    return classes.stream()
        .map(
            members ->
                new Edge.EqualColumns(members.stream().sorted(liveFirst).toList(), leaves(members)))
        .toList();
  }

  private List<Member> classOf(Member member) {
    for (List<Member> members : classes) {
      if (members.contains(member)) {
        return members;
      }
    }
    return List.of(member);
  }

  private static ImmutableBitSet leaves(List<Member> members) {
    return ImmutableBitSet.of(members.stream().map(Member::leaf).toList());
  }
}

package dev.sluice.rules.rewrite;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Pair;

/** Derives conditions on one side of a join from those that span both. None of them can fail. */
final class Implications {
  /** Operators that cannot tell equal values apart, such as -0.0 and 0.0. */
  private static final Set<SqlKind> BY_VALUE =
      EnumSet.of(
          SqlKind.EQUALS,
          SqlKind.NOT_EQUALS,
          SqlKind.LESS_THAN,
          SqlKind.LESS_THAN_OR_EQUAL,
          SqlKind.GREATER_THAN,
          SqlKind.GREATER_THAN_OR_EQUAL,
          SqlKind.SEARCH,
          SqlKind.AND,
          SqlKind.OR);

  private final Algebra algebra;

  Implications(Algebra algebra) {
    this.algebra = algebra;
  }

  /**
   * What follows, through equalities, for the pairs of the join that satisfy {@code conditions}:
   * from {@code a.k = b.k} and {@code a.k < 5}, that {@code b.k < 5}.
   */
  List<Condition> of(List<Condition> conditions, Op.Join join) {
    List<Condition> facts = new ArrayList<>(conditions);
    addFacts(join.left(), facts);
    addFacts(join.right(), facts);
    List<Condition> tests = facts.stream().filter(Implications::testsOneColumn).toList();
    List<Condition> implied = new ArrayList<>();
    if (tests.isEmpty()) {
      return implied;
    }
    ImmutableBitSet available = join.left().columns().union(join.right().columns());
    Map<RexInputRef, Set<RexInputRef>> classes = equalColumns(facts);
    Set<RexNode> known = new HashSet<>(Condition.expressions(tests));
    Set<Pair<RexNode, RexInputRef>> spread = new HashSet<>();
    for (Condition test : tests) {
      RexInputRef column = algebra.column(test.columns().nth(0));
      Set<RexInputRef> equal = classes.get(column);
      if (equal == null) {
        continue;
      }
      // Once a test has been spread, each column of the class has it; one of them will do.
      RexInputRef first = equal.iterator().next();
      if (spread.add(Pair.of(Columns.replace(test.expression(), Map.of(column, first)), first))) {
        for (RexInputRef other : equal) {
          RexNode copy = Columns.replace(test.expression(), Map.of(column, other));
          if (available.get(other.getIndex()) && known.add(copy)) {
            implied.add(new Condition(copy, ImmutableBitSet.of(other.getIndex()), Risk.NONE));
          }
        }
      }
    }
    return implied;
  }

  /**
   * What ORs say about one side: from {@code (a.x = 1 AND b.y = 2) OR (a.x = 3 AND b.y = 4)}, that
   * {@code a.x = 1 OR a.x = 3}.
   */
  List<Condition> fromAlternatives(List<Condition> conditions, ImmutableBitSet side) {
    List<Condition> implied = new ArrayList<>();
    for (Condition condition : conditions) {
      if (condition.expression().isA(SqlKind.OR) && condition.columns().intersects(side)) {
        implied.addAll(algebra.conditions(restrict(condition.expression(), side)));
      }
    }
    return implied;
  }

  /** Weakens a filter, by taking as TRUE each part that is not about {@code side} alone. */
  private RexNode restrict(RexNode filter, ImmutableBitSet side) {
    if (filter.isA(SqlKind.AND) || filter.isA(SqlKind.OR)) {
      RexCall call = (RexCall) filter;
      return call.clone(
          call.getType(), call.getOperands().stream().map(part -> restrict(part, side)).toList());
    }
    Condition part = Condition.of(filter);
    return part.isWithin(side) && part.risk() == Risk.NONE
        ? filter
        : algebra.rex().makeLiteral(true);
  }

  /** Adds conditions that are TRUE for every row of {@code op}. */
  private static void addFacts(Op op, List<Condition> facts) {
    if (op instanceof Op.Filter filter) {
      facts.addAll(filter.conditions());
    }
    if (op instanceof Op.Join join) {
      if (join.kind() != JoinRelType.FULL) {
        addFacts(join.left(), facts);
      }
      if (join.kind() == JoinRelType.INNER) {
        facts.addAll(join.conditions());
        addFacts(join.right(), facts);
      }
    } else if (op instanceof Op.Aggregate totals && totals.keys().isEmpty()) {
      // Its row is there even if no input row passes.
      return;
    } else if (op instanceof Op.Unary unary) {
      addFacts(unary.input(), facts);
    }
  }

  /** For each column that is equated with others of its type, all of them. */
  private Map<RexInputRef, Set<RexInputRef>> equalColumns(List<Condition> facts) {
    Map<RexInputRef, Set<RexInputRef>> classes = new HashMap<>();
    for (Condition fact : facts) {
      List<RexNode> sides = fact.equated();
      if (!sides.isEmpty()
          && sides.get(0) instanceof RexInputRef a
          && sides.get(1) instanceof RexInputRef b
          && a.getType().equals(b.getType())) {
        Set<RexInputRef> merged = classes.computeIfAbsent(a, c -> new LinkedHashSet<>(List.of(c)));
        for (RexInputRef member : classes.getOrDefault(b, Set.of(b))) {
          merged.add(member);
          classes.put(member, merged);
        }
      }
    }
    return classes;
  }

  private static boolean testsOneColumn(Condition condition) {
    return condition.risk() == Risk.NONE
        && condition.columns().cardinality() == 1
        && goesByValue(condition.expression());
  }

  private static boolean goesByValue(RexNode expression) {
    return !(expression instanceof RexCall call)
        || Columns.usedBy(List.of(call)).isEmpty()
        || (BY_VALUE.contains(call.getKind())
            && call.getOperands().stream().allMatch(Implications::goesByValue));
  }
}

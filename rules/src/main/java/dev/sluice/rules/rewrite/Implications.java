package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Failures;
import dev.sluice.rules.algebra.Filters;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;

/** Derives conditions on one side of a join from those that span both. None of them can fail. */
final class Implications {
  private Implications() {}

  /**
   * What follows, through equalities, for the pairs of the join that satisfy {@code conditions}:
   * from {@code a.k = b.k} and {@code a.k < 5}, that {@code b.k < 5}.
   */
  static List<Conjunct> of(List<Conjunct> conditions, Relation.Join join) {
    List<Expr> facts = Conjunct.exprs(conditions);
    addFacts(join.left(), facts);
    addFacts(join.right(), facts);
    List<Expr> tests = facts.stream().filter(Implications::testsOneColumn).toList();
    List<Conjunct> implied = new ArrayList<>();
    if (tests.isEmpty()) {
      return implied;
    }
    ImmutableBitSet available = join.left().columns().union(join.right().columns());
    Map<Integer, Set<Integer>> classes = equalColumns(facts);
    Set<Expr> known = new HashSet<>(tests);
    Set<Expr> spread = new HashSet<>();
    for (Expr test : tests) {
      Set<Integer> equal = classes.get(Columns.of(test).nth(0));
      // Once a test has been spread, each column of the class has it; one of them will do.
      if (equal != null && spread.add(Exprs.remap(test, column -> equal.iterator().next()))) {
        for (int other : equal) {
          Expr copy = Exprs.remap(test, column -> other);
          if (available.get(other) && known.add(copy)) {
            implied.add(Conjunct.of(copy));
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
  static List<Conjunct> fromAlternatives(List<Conjunct> conditions, ImmutableBitSet side) {
    List<Conjunct> implied = new ArrayList<>();
    for (Conjunct condition : conditions) {
      if (condition.expr() instanceof Expr.Or && condition.columns().intersects(side)) {
        implied.addAll(Conjunct.all(Filters.of(restrict(condition.expr(), side))));
      }
    }
    return implied;
  }

  /** Weakens a filter, by taking as TRUE each part that is not about {@code side} alone. */
  private static Expr restrict(Expr filter, ImmutableBitSet side) {
    if (filter instanceof Expr.And || filter instanceof Expr.Or) {
      return filter.withOperands(transform(filter.operands(), part -> restrict(part, side)));
    }
    return side.contains(Columns.of(filter)) && Failures.isSafe(filter) ? filter : Exprs.TRUE;
  }

  /** Adds conditions that are TRUE for every row of the relation. */
  private static void addFacts(Relation relation, List<Expr> facts) {
    if (relation instanceof Relation.Filter filter) {
      facts.addAll(filter.conditions());
    }
    if (relation instanceof Relation.Join join) {
      if (join.type() != JoinRelType.FULL) {
        addFacts(join.left(), facts);
      }
      if (join.type() == JoinRelType.INNER) {
        facts.addAll(join.conditions());
        addFacts(join.right(), facts);
      }
    } else if (relation instanceof Relation.Unary unary && !Relation.isTotal(unary)) {
      // The row of an aggregate without keys is there even if no input row passes.
      addFacts(unary.input(), facts);
    }
  }

  /** For each column that is equated with others of its type, all of them. */
  private static Map<Integer, Set<Integer>> equalColumns(List<Expr> facts) {
    Map<Integer, Set<Integer>> classes = new HashMap<>();
    for (Expr fact : facts) {
      List<Expr> sides = Filters.equated(fact);
      if (!sides.isEmpty()
          && sides.get(0) instanceof Expr.Column a
          && sides.get(1) instanceof Expr.Column b
          && a.type().equals(b.type())) {
        Set<Integer> merged =
            classes.computeIfAbsent(a.index(), c -> new LinkedHashSet<>(List.of(c)));
        for (int member : classes.getOrDefault(b.index(), Set.of(b.index()))) {
          merged.add(member);
          classes.put(member, merged);
        }
      }
    }
    return classes;
  }

  private static boolean testsOneColumn(Expr condition) {
    return Columns.of(condition).cardinality() == 1
        && goesByValue(condition)
        && Failures.isSafe(condition);
  }

  /** Whether it cannot tell equal values apart, such as -0.0 and 0.0. */
  private static boolean goesByValue(Expr expr) {
    boolean compares =
        expr instanceof Expr.Call call
            ? call.function() instanceof Op op && (op.isComparison() || op == Op.NOT)
            : expr instanceof Expr.And || expr instanceof Expr.Or || expr instanceof Expr.InList;
    return compares
        ? expr.operands().stream().allMatch(Implications::goesByValue)
        : expr instanceof Expr.Column || Columns.of(expr).isEmpty();
  }
}

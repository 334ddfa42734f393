package dev.sluice.rules.join;

import dev.sluice.rules.algebra.HashJoin;

/** One way to compute a subset. Trees are cheap to make: only the winner becomes a relation. */
sealed interface JoinTree {
  Subset subset();

  double rows();

  /** Of the whole tree, leaving out the leaves, which cost the same in any order. */
  double cost();

  /** Whether rows are aggregated anywhere in it. */
  boolean aggregates();

  /** A leaf of the graph. */
  record Input(Subset subset, double rows) implements JoinTree {
    @Override
    public double cost() {
      return 0;
    }

    @Override
    public boolean aggregates() {
      return false;
    }
  }

  /** Trees for the two sides of a link, joined. */
  record Joined(
      Subset subset, Sides sides, boolean buildLeft, HashJoin.Size size, double rows, double cost)
      implements JoinTree {
    @Override
    public boolean aggregates() {
      return sides.aggregates();
    }
  }

  /** A link, and a tree for each of its sides. */
  record Sides(Link link, JoinTree left, JoinTree right, boolean aggregates) {
    Sides(Link link, JoinTree left, JoinTree right) {
      this(link, left, right, left.aggregates() || right.aggregates());
    }
  }

  /** A tree whose rows are merged where they agree in all that matters later. */
  record Grouped(JoinTree input, double rows, double cost) implements JoinTree {
    @Override
    public Subset subset() {
      return input.subset();
    }

    @Override
    public boolean aggregates() {
      return true;
    }
  }
}

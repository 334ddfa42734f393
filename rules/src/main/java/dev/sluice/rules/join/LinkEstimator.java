package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.estimate.ColumnEstimate;
import dev.sluice.rules.estimate.EqualValues;
import dev.sluice.rules.estimate.Estimator;
import dev.sluice.rules.estimate.Guesses;
import dev.sluice.rules.join.Edge.EqualColumns.Member;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.JoinKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Estimates how many rows come of joining two subsets. */
final class LinkEstimator {
  /** An anti join is written because some rows are expected to have no match. */
  private static final double MIN_UNMATCHED = 0.1;

  /**
   * The shares that decide a join's size.
   *
   * @param keys of all pairs of rows, those with equal keys
   * @param conditions of those, the ones that pass the other conditions
   * @param matched of the left rows, those that have a match
   * @param after of the output, what passes the filters that follow
   */
  record Shares(JoinRelType type, double keys, double conditions, double matched, double after) {
    HashJoin.Size size(double left, double right) {
      double pairs = left * right * keys;
      double matches = pairs * conditions;
      double rows =
          switch (type) {
            case INNER -> matches;
            case LEFT -> Math.max(left, matches + left * (1 - matched));
            case FULL -> Math.max(Math.max(left, right), matches + left * (1 - matched));
            case SEMI -> left * matched;
            case ANTI -> left * Math.max(MIN_UNMATCHED, 1 - matched);
            default -> left;
          };
      return new HashJoin.Size(Estimator.clamp(pairs), Estimator.clamp(rows));
    }

    double rows(HashJoin.Size size) {
      return Estimator.clamp(size.rows() * after);
    }
  }

  private final JoinGraph graph;
  private final Estimator estimator;
  private final Guesses guesses = new Guesses(this::column);
  private final Map<Integer, ColumnEstimate> knownColumns = new HashMap<>();
  private final Map<ImmutableBitSet, Double> knownChances = new HashMap<>();
  private final Map<ImmutableBitSet, Double> knownDomains = new HashMap<>();
  private final Map<Integer, Double> knownSelectivities = new HashMap<>();

  LinkEstimator(JoinGraph graph, Estimator estimator) {
    this.graph = graph;
    this.estimator = estimator;
  }

  /** A column as it leaves its leaf. */
  ColumnEstimate column(int column) {
    return knownColumns.computeIfAbsent(column, this::estimateColumn);
  }

  private ColumnEstimate estimateColumn(int column) {
    JoinGraph.Leaf leaf = graph.leafOf(column);
    Edge.Attachment attachment = leaf.attachment();
    return attachment != null && attachment.mark() == column
        ? ColumnEstimate.uniform(2)
        : estimator.column(leaf.relation(), column);
  }

  /**
   * The shares of a link.
   *
   * @param known the subset that the link makes, if another link has made it before
   */
  Shares shares(Link link, @Nullable Subset known) {
    double conditions = selectivity(link.conditions());
    double allPairs = link.left().rows() * link.right().rows();
    if (link.attachment() == null) {
      double keys =
          known == null ? keyShare(link) : known.rows() / allPairs / Math.max(conditions, 1e-12);
      return new Shares(
          JoinRelType.INNER, link.hasKeys() ? Math.min(1, keys) : 1, conditions, 1, 1);
    }
    double keys = keyShare(link);
    double candidates = link.right().rows() * keys;
    double found = Math.min(1, Math.min(candidates, rightKeyValues(link) * keys));
    double matched = found == 0 ? 0 : found * (1 - Math.pow(1 - conditions, candidates / found));
    return new Shares(link.type(), keys, conditions, matched, selectivity(link.after()));
  }

  private double selectivity(List<Edge.Condition> conditions) {
    double share = 1;
    for (Edge.Condition condition : conditions) {
      share *=
          knownSelectivities.computeIfAbsent(
              condition.order(), unused -> guesses.selectivity(condition.expr()));
    }
    return share;
  }

  /**
   * The parts of a composite key are seldom independent: of 200,000 parts and 10,000 suppliers,
   * only 800,000 pairs may occur. So the share is at least one in as many as do.
   */
  private double keyShare(Link link) {
    ImmutableBitSet left = link.left().leaves();
    ImmutableBitSet right = link.right().leaves();
    double product = 1;
    double least = 1;
    for (Edge.EqualColumns equal : link.classes()) {
      double before = chance(equal, left) * chance(equal, right);
      double share = before == 0 ? 0 : Math.min(1, chance(equal, left.union(right)) / before);
      product *= share;
      least = Math.min(least, share);
    }
    for (Equality key : link.keys()) {
      double share = chance(key);
      product *= share;
      least = Math.min(least, share);
    }
    if (link.classes().size() + link.keys().size() < 2) {
      return product;
    }
    double domain =
        Math.max(keyDomain(link, left, Equality::left), keyDomain(link, right, Equality::right));
    return Math.max(product, Math.min(least, 1 / domain));
  }

  /** The chance that the members in some leaves are all equal. */
  private double chance(Edge.EqualColumns equal, ImmutableBitSet leaves) {
    ImmutableBitSet.Builder members = ImmutableBitSet.builder();
    for (Member member : equal.members()) {
      if (leaves.get(member.leaf())) {
        members.set(member.column());
      }
    }
    return knownChances.computeIfAbsent(
        members.build(),
        columns -> EqualValues.chance(columns.asList().stream().map(this::column).toList()));
  }

  private double chance(Equality key) {
    ColumnEstimate left = guesses.value(key.left());
    ColumnEstimate right = guesses.value(key.right());
    if (key.nulls() != JoinKey.Nulls.EQUAL) {
      return EqualValues.chance(List.of(left, right));
    }
    // Null-safe keys mostly join a sub-query's results back to the rows they were computed for.
    double values = EqualValues.chance(List.of(left.asOwnDomain(), right.asOwnDomain()));
    return Math.min(1, values + left.nullShare() * right.nullShare());
  }

  /** How many combinations the keys of one side are drawn from. */
  private double keyDomain(Link link, ImmutableBitSet side, Function<Equality, Expr> ofKey) {
    ImmutableBitSet.Builder columns = ImmutableBitSet.builder();
    for (Edge.EqualColumns equal : link.classes()) {
      columns.set(memberInBusiestLeaf(equal, link, side));
    }
    link.keys().forEach(key -> columns.addAll(Columns.of(ofKey.apply(key))));
    return knownDomains.computeIfAbsent(columns.build(), this::domain);
  }

  private double domain(ImmutableBitSet key) {
    double domain = 1;
    for (JoinGraph.Leaf leaf : graph.leaves()) {
      ImmutableBitSet part = key.intersect(leaf.columns());
      domain *=
          estimator.combinations(true).domain(part, this::column, estimator.rows(leaf.relation()));
    }
    return domain;
  }

  /** Only columns of one leaf can be counted together, so as many as possible come from one. */
  private static int memberInBusiestLeaf(Edge.EqualColumns equal, Link link, ImmutableBitSet side) {
    int best = -1;
    int bestRank = -1;
    for (Member member : equal.members()) {
      int classes = 0;
      for (Edge.EqualColumns other : link.classes()) {
        classes += other.leaves().get(member.leaf()) ? 1 : 0;
      }
      int rank = classes * side.length() + member.leaf();
      if (side.get(member.leaf()) && rank > bestRank) {
        best = member.column();
        bestRank = rank;
      }
    }
    return best;
  }

  private double rightKeyValues(Link link) {
    ImmutableBitSet columns = Columns.of(link.keys().stream().map(Equality::right).toList());
    return estimator.combinations(true).groups(columns, this::column, link.right().rows());
  }
}

package dev.sluice.rules.tune;

import com.google.common.collect.Sets;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.rules.estimate.ColumnEstimate;
import dev.sluice.rules.estimate.Estimator;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets scans drop rows that a join would drop later, by testing them against the keys of a build.
 *
 * <p>A build's keys are offered to its own probe side, and go down from there as far as rows with
 * other values are of no consequence: through joins, to columns that those make equal, and through
 * group keys. They also go sideways. If {@code l.part} has been matched against a build of parts,
 * and is then joined to an aggregation by part, the scan below that aggregation needs no other
 * parts either.
 */
public final class RuntimeFilters {
  /** A test that lets more rows pass than this costs more than it saves. */
  private static final double MAX_PASSING = 0.7;

  /**
   * A test of a column against a key of a join's build.
   *
   * @param passing the share of rows that are expected to pass
   */
  public record Placement(int column, HashJoin join, int key, double passing) {}

  /**
   * A build's key on its way down.
   *
   * @param path the operators passed so far, whose output it would thin out
   * @param fragile whether one of them could fail on a value that the query does not really have
   */
  private record Offer(HashJoin join, int key, @Nullable Path path, boolean fragile) {}

  private record Path(Relation last, @Nullable Path above) {}

  private record Candidate(Relation.Scan scan, Placement filter, Offer offer, double saving) {}

  private final Estimator estimator;
  private final List<Candidate> candidates = new ArrayList<>();
  private final IdentityHashMap<Relation, List<Placement>> accepted = new IdentityHashMap<>();
  private final IdentityHashMap<Relation, Double> thinning = new IdentityHashMap<>();
  private final IdentityHashMap<Relation, Boolean> fragile = new IdentityHashMap<>();

  /** For each join and key, the operators whose rows it has thinned out. */
  private final Map<HashJoin, Map<Integer, Set<Relation>>> thinned = new IdentityHashMap<>();

  /** Chooses the filters of a query, which must not be rewritten afterwards. */
  public RuntimeFilters(Statement statement, Estimator estimator) {
    this.estimator = estimator;
    statement.shared().forEach(rows -> findJoins(rows.body().relation()));
    findJoins(statement.result().relation());
    candidates.sort(Comparator.comparingDouble(Candidate::saving).reversed());

    for (Candidate candidate : candidates) {
      if (accept(candidate)) {
        thin(candidate);
      }
    }
  }

  public List<Placement> of(Relation.Scan scan) {
    return accepted.getOrDefault(scan, List.of());
  }

  /** The share of a relation's rows that are left with the filters in place. */
  public double shareLeft(Relation relation) {
    return thinning.getOrDefault(relation, 1.0);
  }

  private void findJoins(Relation relation) {
    relation.inputs().forEach(this::findJoins);
    if (!(relation instanceof HashJoin join)) {
      return;
    }
    for (int i = 0; i < join.keys().size(); i++) {
      JoinKey key = join.keys().get(i);
      if (key.nulls() == JoinKey.Nulls.DISTINCT && HashJoin.dropsUnmatchedProbeRows(join.kind())) {
        descend(join.probe(), key.probeColumn(), new Offer(join, i, null, false));
      }
      if (join.dropsUnmatchedBuildRows()) {
        findBounds(
            join.probe(),
            key.probeColumn(),
            offer -> descend(join.build(), key.buildColumn(), offer));
      }
    }
  }

  /** Finds the builds within a relation whose keys include every value of one of its columns. */
  private static void findBounds(Relation relation, int column, Consumer<Offer> found) {
    CancelPoint.check();
    if (relation instanceof Relation.Unary unary && unary.input().columns().get(column)) {
      findBounds(unary.input(), column, found);
    } else if (relation instanceof HashJoin join && column != join.mark()) {
      Relation side = join.probe().columns().get(column) ? join.probe() : join.build();
      if (!join.pads(side)) {
        findBounds(side, column, found);
      }
      boolean matched = join.kind() == JoinKind.INNER || join.kind() == JoinKind.PROBE_SEMI;
      for (int i = 0; matched && i < join.keys().size(); i++) {
        JoinKey key = join.keys().get(i);
        if (key.nulls() == JoinKey.Nulls.DISTINCT
            && (column == key.probeColumn() || column == key.buildColumn())) {
          found.accept(new Offer(join, i, null, false));
        }
      }
    }
  }

  /** Carries an offer down from a relation whose rows matter only if the column is in the build. */
  private void descend(Relation relation, int column, Offer above) {
    CancelPoint.check();
    Offer offer =
        new Offer(
            above.join(),
            above.key(),
            new Path(relation, above.path()),
            above.fragile() || fragile.computeIfAbsent(relation, RuntimeFilters::isFragile));
    if (relation instanceof Relation.Scan scan) {
      consider(scan, column, offer);
    } else if (relation instanceof HashJoin join) {
      descend(join, column, offer);
    } else if (relation instanceof Relation.Union union) {
      int position = union.outputs().indexOf(column);
      for (Output branch : union.branches()) {
        descend(branch.relation(), branch.columns().get(position), offer);
      }
    } else if (relation instanceof Relation.Unary unary && letsThrough(unary, column, offer)) {
      descend(unary.input(), column, offer);
    }
  }

  /**
   * A scan may drop only some of the rows of a value. The results of their group are then wrong,
   * and although the join drops them, an expression on the way could fail on them.
   */
  private static boolean letsThrough(Relation.Unary relation, int column, Offer offer) {
    return relation.passingColumns().get(column) && (relation.worksRowByRow() || !offer.fragile());
  }

  private void descend(HashJoin join, int column, Offer offer) {
    boolean ofProbe = join.probe().columns().get(column);
    Relation side = ofProbe ? join.probe() : join.build();
    if (column == join.mark() || join.pads(side) || join.kind() == JoinKind.FULL_OUTER) {
      return;
    }
    descend(side, column, offer);
    // Without its matches, a row that does not matter may come out padded, or pass an anti join.
    boolean altersRows =
        join.kind() != JoinKind.INNER
            && join.kind() != JoinKind.PROBE_SEMI
            && join.kind() != JoinKind.BUILD_SEMI;
    for (JoinKey key : join.keys()) {
      if (column == (ofProbe ? key.probeColumn() : key.buildColumn())
          && key.nulls() != JoinKey.Nulls.UNKNOWN
          && !(altersRows && offer.fragile())) {
        descend(
            ofProbe ? join.build() : join.probe(),
            ofProbe ? key.buildColumn() : key.probeColumn(),
            offer);
      }
    }
  }

  private static boolean isFragile(Relation relation) {
    return relation.expressions().stream().anyMatch(expr -> Exprs.failure(expr) == Failure.ERROR);
  }

  private void consider(Relation.Scan scan, int column, Offer offer) {
    HashJoin join = offer.join();
    ColumnEstimate keys =
        estimator.column(join.build(), join.keys().get(offer.key()).buildColumn());
    double passing = estimator.column(scan, column).rowShareFoundIn(keys);
    if (passing <= MAX_PASSING) {
      Placement filter = new Placement(column, join, offer.key(), passing);
      candidates.add(new Candidate(scan, filter, offer, estimator.rows(scan) * (1 - passing)));
    }
  }

  /** A column gets only its best filter, and a scan cannot wait for a build that waits for it. */
  private boolean accept(Candidate candidate) {
    CancelPoint.check();
    Placement filter = candidate.filter();
    if (of(candidate.scan()).stream().anyMatch(other -> other.column() == filter.column())
        || needs(filter.join().build(), candidate.scan(), new IdentityHashMap<>())) {
      return false;
    }
    accepted.computeIfAbsent(candidate.scan(), unused -> new ArrayList<>()).add(filter);
    return true;
  }

  private boolean needs(
      Relation relation, Relation.Scan scan, IdentityHashMap<Relation, Boolean> seen) {
    if (relation == scan) {
      return true;
    }
    if (seen.put(relation, true) != null) {
      return false;
    }
    List<Relation> before = new ArrayList<>(relation.inputs());
    accepted.getOrDefault(relation, List.of()).forEach(filter -> before.add(filter.join().build()));
    return before.stream().anyMatch(other -> needs(other, scan, seen));
  }

  /** One key that reaches a join by both its sides thins out the join's rows only once. */
  private void thin(Candidate candidate) {
    Placement filter = candidate.filter();
    Set<Relation> done =
        thinned
            .computeIfAbsent(filter.join(), unused -> new HashMap<>())
            .computeIfAbsent(filter.key(), unused -> Sets.newIdentityHashSet());
    for (Path at = candidate.offer().path(); at != null; at = at.above()) {
      if (done.add(at.last())) {
        thinning.merge(at.last(), filter.passing(), (a, b) -> a * b);
      }
    }
  }
}

package dev.sluice.rules.estimate;

import static java.util.Objects.requireNonNull;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.table.Statistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the rows and columns of relations whose joins are ordered. It asks about a column only
 * when it is asked itself, because the first request reads the column.
 */
public final class Estimator {
  /** Beyond any real result, yet small enough that products of estimates stay finite. */
  private static final double MAX_ROWS = 1e30;

  private static final double WORK_TABLE_ROWS = 100;
  private static final double RECURSION_STEPS = 10;

  private final Columns columns;
  private final Statistics statistics;
  private final ScanEstimates scans;
  private final Set<List<Integer>> counted = new HashSet<>();
  private final IdentityHashMap<Relation, Double> knownRows = new IdentityHashMap<>();
  private final IdentityHashMap<Relation, Map<Integer, ColumnEstimate>> knownColumns =
      new IdentityHashMap<>();

  public Estimator(Columns columns, Statistics statistics) {
    this.columns = columns;
    this.statistics = statistics;
    this.scans = new ScanEstimates(statistics);
  }

  /** Keeps an estimate of rows within bounds. None is so sure as to be below one. */
  public static double clamp(double rows) {
    return rows >= 1 ? Math.min(rows, MAX_ROWS) : 1;
  }

  /**
   * Estimates for several columns at once.
   *
   * @param counts whether the answer is worth a pass over the table
   */
  public Combinations combinations(boolean counts) {
    return new Combinations(columns, statistics, counted, counts);
  }

  public Hazards hazards() {
    return new Hazards(columns, statistics);
  }

  public double tableRows(Columns.Source source) {
    return scans.tableRows(source);
  }

  /** The share of a table's rows that pass a condition. */
  public double selectivity(Columns.Source source, Expr condition) {
    return scans.selectivity(source, List.of(condition));
  }

  public double rows(Relation relation) {
    Double rows = knownRows.get(relation);
    if (rows == null) {
      rows = clamp(estimateRows(relation));
      knownRows.put(relation, rows);
    }
    return rows;
  }

  public ColumnEstimate column(Relation relation, int column) {
    Map<Integer, ColumnEstimate> known =
        knownColumns.computeIfAbsent(relation, unused -> new HashMap<>());
    ColumnEstimate estimate = known.get(column);
    if (estimate == null) {
      estimate = estimateColumn(relation, column).withDistinct(rows(relation));
      known.put(column, estimate);
    }
    return estimate;
  }

  /** The distinct counts that have been asked for already, by column. It reads no column. */
  public Map<Integer, Double> knownDistinct(Relation relation) {
    Map<Integer, Double> counts = new HashMap<>();
    knownColumns
        .getOrDefault(relation, Map.of())
        .forEach((column, estimate) -> counts.put(column, estimate.distinct()));
    return counts;
  }

  private double estimateRows(Relation relation) {
    if (relation instanceof Relation.Scan scan) {
      return scans.rows(scan);
    } else if (relation instanceof HashJoin join) {
      return join.size().rows();
    } else if (relation instanceof Relation.Constants constants) {
      return constants.rows().size();
    } else if (relation instanceof Relation.SharedRead read) {
      return rows(read.shared().body().relation());
    } else if (relation instanceof Relation.WorkTable) {
      return WORK_TABLE_ROWS;
    } else if (relation instanceof Relation.Union) {
      return relation.inputs().stream().mapToDouble(this::rows).sum();
    }
    Relation input = relation.inputs().get(0);
    double rows = rows(input);
    if (relation instanceof Relation.Filter filter) {
      return rows * guesses(input).selectivity(filter.conditions());
    } else if (relation instanceof Relation.Aggregate aggregate) {
      return combinations(false).groups(aggregate.keys(), key -> column(input, key), rows);
    } else if (relation instanceof Relation.Sort sort) {
      return Math.min(rows - number(sort.offset(), 0), number(sort.count(), rows));
    } else if (relation instanceof Relation.Expand expand) {
      return rows * expand.projections().size();
    } else if (relation instanceof Relation.Recursion) {
      return rows + RECURSION_STEPS * rows(relation.inputs().get(1));
    }
    return rows;
  }

  private ColumnEstimate estimateColumn(Relation relation, int column) {
    if (relation instanceof Relation.Scan scan) {
      return scans.column(scan, column, rows(scan));
    } else if (relation instanceof HashJoin join) {
      return joined(join, column);
    } else if (relation instanceof Relation.SharedRead read) {
      return column(read.shared().body().relation(), read.bodyColumn(column));
    } else if (relation instanceof Relation.Union union) {
      int position = union.outputs().indexOf(column);
      return stacked(
          union.branches().stream()
              .map(branch -> column(branch.relation(), branch.columns().get(position)))
              .toList());
    } else if (relation instanceof Relation.Expand expand) {
      int position = expand.outputs().indexOf(column);
      Guesses guesses = guesses(expand.input());
      return stacked(
          expand.projections().stream()
              .map(row -> row.get(position))
              .distinct()
              .map(guesses::value)
              .toList());
    } else if (relation instanceof Relation.Compute compute
        && compute.definitions().containsKey(column)) {
      return guesses(compute.input()).value(requireNonNull(compute.definitions().get(column)));
    } else if (relation instanceof Relation.Aggregate aggregate && aggregate.keys().get(column)) {
      return column(aggregate.input(), column).flattened();
    } else if (relation instanceof Relation.Unary unary && unary.input().columns().get(column)) {
      return column(unary.input(), column).thinned(rows(unary.input()), rows(relation));
    }
    return ColumnEstimate.uniform(rows(relation));
  }

  private ColumnEstimate joined(HashJoin join, int column) {
    if (column == join.mark()) {
      return ColumnEstimate.uniform(2);
    }
    boolean ofProbe = join.probe().columns().get(column);
    Relation side = ofProbe ? join.probe() : join.build();
    ColumnEstimate estimate = column(side, column);
    if (join.kind() != JoinKind.INNER
        && join.kind() != JoinKind.PROBE_SEMI
        && join.kind() != JoinKind.BUILD_SEMI) {
      return estimate.thinned(rows(side), rows(join));
    }
    // Even a join that multiplies rows loses those of a side that find no match.
    double matched = 1;
    double distinct = estimate.distinct();
    for (JoinKey key : join.keys()) {
      ColumnEstimate probe = column(join.probe(), key.probeColumn());
      ColumnEstimate build = column(join.build(), key.buildColumn());
      double share = ofProbe ? probe.shareFoundIn(build) : build.shareFoundIn(probe);
      matched = Math.min(matched, share);
      if (column == key.probeColumn() || column == key.buildColumn()) {
        distinct = estimate.distinct() * share;
      }
    }
    double survivors = Math.min(rows(join), rows(side) * matched);
    return estimate.thinned(rows(side), survivors).withDistinct(distinct);
  }

  private static ColumnEstimate stacked(List<ColumnEstimate> parts) {
    double distinct = parts.stream().mapToDouble(ColumnEstimate::distinct).sum();
    double domain = parts.stream().mapToDouble(ColumnEstimate::domain).max().orElse(1);
    return new ColumnEstimate(distinct, domain, 0, Map.of());
  }

  private Guesses guesses(Relation relation) {
    return new Guesses(column -> column(relation, column));
  }

  private static double number(@Nullable Expr expr, double otherwise) {
    return expr instanceof Expr.Constant constant && constant.value() instanceof Number number
        ? number.doubleValue()
        : otherwise;
  }
}

package dev.sluice.rules.estimate;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.HashJoin;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.error.CancelPoint;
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

  public ValueBounds bounds() {
    return new ValueBounds(columns, statistics);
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
      rows = clamp(relation.accept(new RowCounts()));
      knownRows.put(relation, rows);
    }
    return rows;
  }

  public ColumnEstimate column(Relation relation, int column) {
    Map<Integer, ColumnEstimate> known =
        knownColumns.computeIfAbsent(relation, unused -> new HashMap<>());
    ColumnEstimate estimate = known.get(column);
    if (estimate == null) {
      CancelPoint.check();
      estimate = relation.accept(new ColumnValues(column)).withDistinct(rows(relation));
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

  private final class RowCounts implements Relation.OrderedVisitor<Double> {
    @Override
    public Double visit(Relation.Scan scan) {
      return scans.rows(scan);
    }

    @Override
    public Double visit(Relation.Constants constants) {
      return (double) constants.rows().size();
    }

    @Override
    public Double visit(Relation.SharedRead read) {
      return rows(read.shared().body().relation());
    }

    @Override
    public Double visit(Relation.WorkTable table) {
      return WORK_TABLE_ROWS;
    }

    @Override
    public Double visit(Relation.Filter filter) {
      return rows(filter.input()) * guesses(filter.input()).selectivity(filter.conditions());
    }

    @Override
    public Double visit(Relation.Compute compute) {
      return rows(compute.input());
    }

    @Override
    public Double visit(Relation.Expand expand) {
      return rows(expand.input()) * expand.rows().size();
    }

    @Override
    public Double visit(Relation.Sort sort) {
      double rows = rows(sort.input());
      return Math.min(rows - number(sort.offset(), 0), number(sort.count(), rows));
    }

    @Override
    public Double visit(Relation.Aggregate aggregate) {
      Relation input = aggregate.input();
      return combinations(false).groups(aggregate.keys(), key -> column(input, key), rows(input));
    }

    @Override
    public Double visit(Relation.Window window) {
      return rows(window.input());
    }

    @Override
    public Double visit(Relation.Union union) {
      return union.inputs().stream().mapToDouble(Estimator.this::rows).sum();
    }

    @Override
    public Double visit(Relation.Recursion recursion) {
      return rows(recursion.inputs().get(0)) + RECURSION_STEPS * rows(recursion.inputs().get(1));
    }

    @Override
    public Double visit(HashJoin join) {
      return join.size().rows();
    }
  }

  private final class ColumnValues implements Relation.OrderedVisitor<ColumnEstimate> {
    private final int column;

    ColumnValues(int column) {
      this.column = column;
    }

    @Override
    public ColumnEstimate visit(Relation.Scan scan) {
      return scans.column(scan, column, rows(scan));
    }

    @Override
    public ColumnEstimate visit(Relation.Constants constants) {
      return unknown(constants);
    }

    @Override
    public ColumnEstimate visit(Relation.SharedRead read) {
      return column(read.shared().body().relation(), read.bodyColumn(column));
    }

    @Override
    public ColumnEstimate visit(Relation.WorkTable table) {
      return unknown(table);
    }

    @Override
    public ColumnEstimate visit(Relation.Filter filter) {
      return passedOn(filter);
    }

    @Override
    public ColumnEstimate visit(Relation.Compute compute) {
      Expr definition = compute.definitions().get(column);
      return definition == null ? passedOn(compute) : guesses(compute.input()).value(definition);
    }

    @Override
    public ColumnEstimate visit(Relation.Expand expand) {
      int position = expand.added().indexOf(column);
      if (position < 0) {
        return passedOn(expand);
      }
      Guesses guesses = guesses(expand.input());
      return stacked(
          expand.rows().stream()
              .map(row -> row.get(position))
              .distinct()
              .map(guesses::value)
              .toList());
    }

    @Override
    public ColumnEstimate visit(Relation.Sort sort) {
      return passedOn(sort);
    }

    @Override
    public ColumnEstimate visit(Relation.Aggregate aggregate) {
      return aggregate.keys().get(column)
          ? column(aggregate.input(), column).flattened()
          : unknown(aggregate);
    }

    @Override
    public ColumnEstimate visit(Relation.Window window) {
      return window.calls().containsKey(column) ? unknown(window) : passedOn(window);
    }

    @Override
    public ColumnEstimate visit(Relation.Union union) {
      int position = union.outputs().indexOf(column);
      return stacked(
          union.branches().stream()
              .map(branch -> column(branch.relation(), branch.columns().get(position)))
              .toList());
    }

    @Override
    public ColumnEstimate visit(Relation.Recursion recursion) {
      return unknown(recursion);
    }

    @Override
    public ColumnEstimate visit(HashJoin join) {
      return joined(join, column);
    }

    private ColumnEstimate passedOn(Relation.Unary unary) {
      return column(unary.input(), column).thinned(rows(unary.input()), rows(unary));
    }

    private ColumnEstimate unknown(Relation relation) {
      return ColumnEstimate.uniform(rows(relation));
    }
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

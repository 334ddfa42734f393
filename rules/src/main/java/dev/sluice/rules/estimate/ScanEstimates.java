package dev.sluice.rules.estimate;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.table.Statistics;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.apache.calcite.util.ImmutableBitSet;

/** Estimates for scans, which come straight from the statistics and a sample. */
final class ScanEstimates {
  /** So few sampled rows passed that the sample gives no more than an upper bound. */
  private static final double RARE = 1e-4;

  /** A filter that keeps this share of a column probably keeps its frequent values. */
  private static final double NEARLY_ALL = 0.8;

  private final Statistics statistics;

  ScanEstimates(Statistics statistics) {
    this.statistics = statistics;
  }

  double rows(Relation.Scan scan) {
    return tableRows(scan.source()) * selectivity(scan.source(), scan.filters());
  }

  double tableRows(Columns.Source source) {
    return Math.max(1, statistics.rowCount(source.table()));
  }

  /** The conditions are sampled together, which takes care of any correlation between them. */
  double selectivity(Columns.Source source, List<Expr> conditions) {
    if (conditions.isEmpty()) {
      return 1;
    }
    OptionalDouble sampled =
        statistics.selectivity(source.table(), source.inTable(Exprs.and(conditions)));
    if (sampled.isPresent() && sampled.getAsDouble() > RARE) {
      return sampled.getAsDouble();
    }
    double share = 1;
    if (conditions.size() == 1) {
      share = new Guesses(column -> whole(source, column)).selectivity(conditions);
    } else {
      for (Expr condition : conditions) {
        share *= selectivity(source, List.of(condition));
      }
    }
    return Math.min(share, sampled.orElse(1));
  }

  /** A column of a scan that is expected to give {@code rows}. */
  ColumnEstimate column(Relation.Scan scan, int column, double rows) {
    ColumnEstimate whole = whole(scan.source(), column);
    double tableRows = tableRows(scan.source());
    ImmutableBitSet alone = ImmutableBitSet.of(column);
    List<Expr> own =
        scan.filters().stream().filter(filter -> Columns.of(filter).equals(alone)).toList();
    if (own.isEmpty()) {
      return whole.thinned(tableRows, rows);
    }
    double share = Math.max(1 / tableRows, selectivity(scan.source(), own));
    double domain =
        Math.min(whole.domain() * share / Math.max(share, 1 - whole.nullShare()), listed(own));
    domain = Math.min(domain, whole.domain());
    Map<Long, Double> frequent = share >= NEARLY_ALL ? whole.frequent() : Map.of();
    return new ColumnEstimate(domain, domain, 0, frequent).thinned(tableRows * share, rows);
  }

  private ColumnEstimate whole(Columns.Source source, int column) {
    Statistics.Column known = statistics.column(source.table(), column - source.first());
    return new ColumnEstimate(
        known.distinct(), known.distinct(), known.nullShare(), known.frequent());
  }

  /** How many values the conditions allow, where one of them lists them. */
  private static double listed(List<Expr> conditions) {
    double values = Double.MAX_VALUE;
    for (Expr condition : conditions) {
      if (condition instanceof Expr.InList in && in.operand() instanceof Expr.Column) {
        values = Math.min(values, in.items().size());
      } else if (condition instanceof Expr.Call call
          && call.function() == Op.EQUAL
          && call.operands().stream().allMatch(operand -> operand.operands().isEmpty())) {
        values = 1;
      }
    }
    return values;
  }
}

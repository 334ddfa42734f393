package dev.sluice.rules.estimate;

import dev.sluice.rules.algebra.CallColumns;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.runtime.table.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.calcite.util.ImmutableBitSet;

/** How many combinations of values several columns have. */
public final class Combinations {
  /** A column with this many values per row of its table is taken for a key. */
  private static final double NEARLY_UNIQUE = 0.9;

  /** So few combinations that counting them exactly would change no decision. */
  private static final double FEW = 1_000;

  private static final int MAX_COUNTED_COLUMNS = 4;

  private final Columns columns;
  private final Statistics statistics;
  private final Set<List<Integer>> counted;
  private final boolean counts;

  /** Columns that have been {@code counted} together cost nothing to ask about again. */
  Combinations(Columns columns, Statistics statistics, Set<List<Integer>> counted, boolean counts) {
    this.counted = counted;
    this.columns = columns;
    this.statistics = statistics;
    this.counts = counts;
  }

  /** The groups that {@code keys} make of {@code rows}. */
  public double groups(ImmutableBitSet keys, IntFunction<ColumnEstimate> estimates, double rows) {
    List<List<Integer>> parts = bySource(keys);
    double combinations = 1;
    for (List<Integer> part : parts) {
      combinations *= groupsOfOneSource(part, estimates, rows);
      if (combinations > 100 * rows) {
        return rows;
      }
    }
    // Each row falls on one of the combinations at random, and some are never hit.
    double hit = parts.size() > 1 ? -Math.expm1(-rows / combinations) : 1;
    return Math.max(1, Math.min(rows, combinations * hit));
  }

  /** How many combinations a composite key of a relation of {@code rows} is drawn from. */
  public double domain(ImmutableBitSet key, IntFunction<ColumnEstimate> estimates, double rows) {
    List<List<Integer>> parts = bySource(key);
    double domain = 1;
    for (List<Integer> part : parts) {
      double product = 1;
      for (int column : part) {
        product *= estimates.apply(column).domain();
      }
      Columns.Source source = columns.source(part.get(0));
      domain *=
          source == null || part.size() == 1 ? product : Math.min(product, inTable(source, part));
    }
    // Columns that cannot be counted together are taken to have a combination a row at most.
    return parts.size() > 1 ? Math.min(domain, rows) : domain;
  }

  private double groupsOfOneSource(
      List<Integer> part, IntFunction<ColumnEstimate> estimates, double rows) {
    Columns.Source source = columns.source(part.get(0));
    if (source == null || part.size() == 1) {
      return estimates.apply(part.get(0)).groups();
    }
    double tableRows = statistics.rowCount(source.table());
    double product = 1;
    for (int column : part) {
      ColumnEstimate estimate = estimates.apply(column);
      if (estimate.domain() >= NEARLY_UNIQUE * tableRows) {
        return estimate.groups();
      }
      product *= estimate.groups();
    }
    if (product <= FEW) {
      return product;
    }
    double inTable = Math.min(product, inTable(source, part));
    return ColumnEstimate.survivors(inTable, tableRows, rows);
  }

  private double inTable(Columns.Source source, List<Integer> part) {
    if (counts && part.size() <= MAX_COUNTED_COLUMNS) {
      counted.add(part);
    }
    if (!counted.contains(part)) {
      return Math.max(1, statistics.rowCount(source.table()));
    }
    List<Integer> inTable = CallColumns.remapColumns(part, column -> column - source.first());
    return Math.max(1, statistics.distinct(source.table(), inTable));
  }

  /** The columns of each reading of a table together, and each computed column alone. */
  private List<List<Integer>> bySource(ImmutableBitSet keys) {
    List<List<Integer>> parts = new ArrayList<>();
    Columns.Source last = null;
    for (int column : keys) {
      Columns.Source source = columns.source(column);
      if (source == null || last == null || source.first() != last.first()) {
        parts.add(new ArrayList<>());
      }
      parts.get(parts.size() - 1).add(column);
      last = source;
    }
    return parts;
  }
}

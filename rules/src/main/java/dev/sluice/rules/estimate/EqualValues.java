package dev.sluice.rules.estimate;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The chance that rows drawn from several columns, one from each, have the same value. The frequent
 * values are counted one by one, and of the others the smallest domain is taken to be part of every
 * other.
 *
 * <p>If two columns of 1,000 values both give a tenth of their rows to the same one, the chance is
 * 0.1 × 0.1 + 999 × (0.9 / 999)² = 0.0108, eleven times that of even columns.
 */
public final class EqualValues {
  private EqualValues() {}

  public static double chance(List<ColumnEstimate> columns) {
    if (columns.size() < 2) {
      return 1;
    }
    Set<Long> frequent = new HashSet<>();
    double[] ordinary = new double[columns.size()];
    double allOrdinary = 1;
    double smallestDomain = Double.MAX_VALUE;
    for (int i = 0; i < ordinary.length; i++) {
      ColumnEstimate column = columns.get(i);
      frequent.addAll(column.frequent().keySet());
      ordinary[i] = column.ordinaryShare();
      allOrdinary *= ordinary[i];
      smallestDomain = Math.min(smallestDomain, column.domain());
    }
    double chance = Math.max(0, smallestDomain - frequent.size()) * allOrdinary;
    for (Long value : frequent) {
      double all = 1;
      for (int i = 0; i < ordinary.length; i++) {
        all *= columns.get(i).frequent().getOrDefault(value, ordinary[i]);
      }
      chance += all;
    }
    return Math.min(1, chance);
  }
}

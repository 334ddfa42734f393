package dev.sluice.rules.estimate;

import java.util.Map;

/**
 * What is expected of a column at some point of a plan.
 *
 * <p>A filter on another column leaves fewer values, but they are still spread over the same
 * domain. If a fifth of 150,000 customers pass a filter, an order's customer is among them with a
 * chance of 30,000 in 150,000, not of one.
 *
 * @param distinct how many different values there are, NULL aside
 * @param domain how many values those are drawn from
 * @param frequent the share of the rows that each of the commonest values has, by its hash
 */
public record ColumnEstimate(
    double distinct, double domain, double nullShare, Map<Long, Double> frequent) {

  public ColumnEstimate {
    distinct = Math.max(1, distinct);
    domain = Math.max(distinct, domain);
  }

  /** Evenly spread values, of which nothing more is known. */
  public static ColumnEstimate uniform(double distinct) {
    return new ColumnEstimate(distinct, distinct, 0, Map.of());
  }

  /** The column after rows were dropped without regard to it. */
  public ColumnEstimate thinned(double rowsBefore, double rowsAfter) {
    return withDistinct(survivors(distinct, rowsBefore, rowsAfter));
  }

  public ColumnEstimate withDistinct(double limit) {
    return limit >= distinct ? this : new ColumnEstimate(limit, domain, nullShare, frequent);
  }

  /** The column once each value occurs about equally often, as after grouping. */
  public ColumnEstimate flattened() {
    return new ColumnEstimate(distinct, domain, Math.min(nullShare, 1 / distinct), Map.of());
  }

  /** How many groups the column makes. */
  public double groups() {
    return nullShare > 0 ? distinct + 1 : distinct;
  }

  /** The share of the rows that a value of the domain has, unless it is a frequent one. */
  double ordinaryShare() {
    double rest = 1 - nullShare;
    for (double share : frequent.values()) {
      rest -= share;
    }
    return Math.max(rest, 0) / Math.max(1, domain - frequent.size());
  }

  /** The share of this column's values that are expected among another's. */
  public double shareFoundIn(ColumnEstimate other) {
    return Math.min(1, other.distinct / Math.max(domain, other.domain));
  }

  /** The share of this column's rows whose value is expected among another's. */
  public double rowShareFoundIn(ColumnEstimate other) {
    double certain = 0;
    for (Map.Entry<Long, Double> value : frequent.entrySet()) {
      certain += other.frequent.containsKey(value.getKey()) ? value.getValue() : 0;
    }
    return certain + Math.max(0, 1 - nullShare - certain) * shareFoundIn(other);
  }

  /** The column as another sees it that was derived from the same rows, and so has its values. */
  public ColumnEstimate asOwnDomain() {
    return new ColumnEstimate(distinct, distinct, nullShare, frequent);
  }

  /** How many of some equally frequent values are left when rows are dropped at random. */
  static double survivors(double values, double rowsBefore, double rowsAfter) {
    if (rowsAfter >= rowsBefore) {
      return values;
    }
    double rowsPerValue = Math.max(1, rowsBefore / values);
    double lost = Math.pow(1 - rowsAfter / rowsBefore, rowsPerValue);
    return Math.max(1, Math.min(rowsAfter, values * (1 - lost)));
  }
}

package dev.sluice.cluster.balance;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The paper's cost model: the seconds that each method takes to join two relations of equal size,
 * when one node's partition is larger than the others by the degree of skew σ = (Ps − Pu) / Ps.
 * Within a phase, storage, processor and network overlap; phases do not.
 *
 * @param memory the bytes of a partition that a node joins at once
 * @param storage bytes a second between a node and where it keeps its buckets
 * @param network bytes a second for each node
 */
public record JoinCostModel(
    int nodes,
    double rows,
    double rowBytes,
    double memory,
    double secondsPerRow,
    double storage,
    double network) {
  /** The machine and the relations of the paper. */
  public static final JoinCostModel PAPER =
      new JoinCostModel(64, 1e6, 200, 2e6, 1000 / 20e6, 4e6, 4e6);

  /** Nodes that keep buckets in memory, on a network of ten gigabits. */
  static JoinCostModel of(int nodes, double rows, double rowBytes) {
    return new JoinCostModel(nodes, rows, rowBytes, rowBytes, 10e-9, 10e9, 1.25e9);
  }

  /** The fastest method; but the model is rough, so tuning must promise to save a tenth. */
  public TuningMethod cheapest(double skew) {
    return Collections.min(
        List.of(TuningMethod.values()),
        Comparator.comparingDouble(m -> seconds(m, skew) * (m == TuningMethod.GRACE ? 0.9 : 1)));
  }

  /** The degree of skew above which one method is always faster than another. */
  public double crossover(TuningMethod better, TuningMethod worse) {
    int percent = 100;
    while (percent > 0 && seconds(better, percent / 100.0) < seconds(worse, percent / 100.0)) {
      percent--;
    }
    return percent / 100.0;
  }

  public double seconds(TuningMethod method, double skew) {
    double skewed = rows / (1 + (nodes - 1) * (1 - skew));
    double unskewed = (1 - skew) * skewed;
    double share = rows / nodes;
    double away = (nodes - 1.0) / nodes;
    double collectStatically =
        phase(2 * share + 2 * skewed, 2 * share, 2 * skewed + 2 * share * (nodes - 2) / nodes);
    double collectTuned = phase(4 * share * away, 0, 4 * share * away);
    double excess = away * (skewed - unskewed);
    return switch (method) {
      case GRACE -> collectStatically + join(skewed);
      case ABJ -> collectStatically + phase(excess, 0, excess) + join(share);
      case TIJ -> phase(4 * share, 2 * share, 4 * share * away) + collectTuned + join(share);
      case ABJ_PLUS -> phase(4 * share, 2 * share, 0) + collectTuned + join(share);
    };
  }

  private double phase(double rowsStored, double rowsProcessed, double rowsSent) {
    double transfer = Math.max(rowsStored / storage, rowsSent / network) * rowBytes;
    return Math.max(transfer, rowsProcessed * secondsPerRow);
  }

  private double join(double partitionRows) {
    double loads = Math.ceil(partitionRows * rowBytes / memory);
    return 2 * loads * phase(memory / rowBytes, memory / rowBytes, 0);
  }
}

package dev.sluice.runtime.expr;

import dev.sluice.runtime.vector.Batch;
import java.util.Arrays;
import java.util.List;

/** Selects by a disjunction: each condition sees only the rows that no earlier one has accepted. */
final class AnyOf implements Selector {
  private final List<Selector> alternatives;
  private byte[] accepted = {};
  private int[] undecided = {};
  private int[] trial = {};

  AnyOf(List<Selector> alternatives) {
    this.alternatives = alternatives;
  }

  @Override
  public int select(Batch input, int[] rows, int count) {
    if (accepted.length < input.rows()) {
      accepted = new byte[input.rows()];
      undecided = new int[input.rows()];
      trial = new int[input.rows()];
    }
    Arrays.fill(accepted, 0, input.rows(), (byte) 0);
    System.arraycopy(rows, 0, undecided, 0, count);
    int left = count;
    for (int a = 0; a < alternatives.size() && left > 0; a++) {
      System.arraycopy(undecided, 0, trial, 0, left);
      int hits = alternatives.get(a).select(input, trial, left);
      for (int i = 0; i < hits; i++) {
        accepted[trial[i]] = 1;
      }
      if (hits > 0 && a + 1 < alternatives.size()) {
        left = keep(accepted, 1, undecided, left);
      }
    }
    return keep(accepted, 0, rows, count);
  }

  /** Keeps the listed rows whose mark differs from {@code unwanted}. */
  private static int keep(byte[] marks, int unwanted, int[] rows, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += marks[row] ^ unwanted;
    }
    return kept;
  }
}

package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.vector.Batch;

/**
 * Finds the groups of rows in a {@link GroupTable}, and adds those that are missing. Indexes form a
 * chain, cheapest first: each answers for the rows that it can and asks the next about the others.
 */
interface GroupIndex {
  /** Writes the group of each row to {@code groups}. */
  void find(Batch keys, int[] groups);
}

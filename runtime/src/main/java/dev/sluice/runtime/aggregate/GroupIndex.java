package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.vector.Batch;

/** Finds the groups of rows in a {@link GroupTable}, and adds those that are missing. */
interface GroupIndex {
  /** Writes the group of each row to {@code groups}. */
  void find(Batch keys, int[] groups);
}

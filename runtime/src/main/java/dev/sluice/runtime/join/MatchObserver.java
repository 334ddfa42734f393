package dev.sluice.runtime.join;

import dev.sluice.runtime.vector.Batch;

/** Is told, by one worker, how many candidates its probe rows have. */
public interface MatchObserver {
  /** Row {@code rows[i]} of the keys has {@code matches[i]} candidates; the others have none. */
  void matched(Batch keys, int[] rows, int[] matches, int count);
}

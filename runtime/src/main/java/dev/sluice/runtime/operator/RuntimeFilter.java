package dev.sluice.runtime.operator;

import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Vector;
import org.jspecify.annotations.Nullable;

/** A summary of one key of a finished build, with which a scan drops rows that cannot match. */
public interface RuntimeFilter {
  /** Bounds on the key's words, if its type has them. */
  @Nullable ValueRange range();

  /**
   * Narrows the first {@code count} of {@code rows} to those whose key may be in the build, and
   * returns how many are left. It may keep NULLs. Any thread may call it.
   */
  int select(Vector keys, int[] rows, int count);
}

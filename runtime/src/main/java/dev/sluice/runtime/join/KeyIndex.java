package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Finds, for a key's code, the range of table rows that have that key. All workers build it
 * together with atomic writes, and then read it without any.
 *
 * <p>It starts out assuming that keys are unique, which needs no ranges. If they turn out not to
 * be, {@link #group} gives each key a slot in a {@link Ranges}.
 */
sealed interface KeyIndex permits DenseIndex, HashIndex {
  /** The memory that must be zeroed before the first insert. */
  Block block();

  /**
   * Adds the keys of some rows.
   *
   * @param firstRow the number of the first among all the build's rows
   * @param marks the rows' marks, as {@link Ranges} describes them, which it may set
   */
  void insert(Codes rows, int firstRow, long marks);

  /** What is left to do after the last insert, if anything. */
  @Nullable Phase seal(Reservation memory);

  /** How many different keys there are, once sealed. */
  int keys();

  /** Gives up on unique keys. */
  Ranges group(Reservation memory);

  /** Sets the rows' marks, unless {@link #insert} has. */
  void mark(Codes rows, long marks);

  /** Sets each row's range, as {@link Ranges} packs it; 0 if it has no match. */
  void lookup(Codes rows, long[] ranges);
}

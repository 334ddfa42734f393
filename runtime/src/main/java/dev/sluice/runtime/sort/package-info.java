/**
 * ORDER BY and top-N: a parallel sample sort, whose partitions go to disk when memory is short.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.sort;

import org.jspecify.annotations.NullMarked;

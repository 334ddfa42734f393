/**
 * Temporary files for the rows that do not fit in memory.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.spill;

import org.jspecify.annotations.NullMarked;

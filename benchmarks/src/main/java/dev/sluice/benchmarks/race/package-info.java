/**
 * Sluice beside other engines, in elapsed time.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.benchmarks.race;

import org.jspecify.annotations.NullMarked;

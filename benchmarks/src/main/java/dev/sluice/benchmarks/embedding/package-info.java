/**
 * What a Calcite application gains by moving its joins and aggregates to Sluice.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.benchmarks.embedding;

import org.jspecify.annotations.NullMarked;

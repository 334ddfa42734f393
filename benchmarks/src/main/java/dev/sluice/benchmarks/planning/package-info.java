/**
 * How long the planner takes over large joins.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.benchmarks.planning;

import org.jspecify.annotations.NullMarked;

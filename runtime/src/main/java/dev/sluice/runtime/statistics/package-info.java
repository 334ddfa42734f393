/**
 * Measures tables for the planner, and warms the cache on the way.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.statistics;

import org.jspecify.annotations.NullMarked;

/**
 * The planner's entry point: from Calcite's logical algebra to a plan that the runtime can run.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules;

import org.jspecify.annotations.NullMarked;

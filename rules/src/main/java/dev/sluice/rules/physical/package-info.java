/**
 * Sluice's convention: one Calcite node for each operator of the runtime, and their lowering to a
 * plan.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.physical;

import org.jspecify.annotations.NullMarked;

/**
 * Sluice's convention: for each operator of the runtime a subclass of Calcite's node, the metadata
 * that answers for them, and their lowering to a plan.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.physical;

import org.jspecify.annotations.NullMarked;

/**
 * Calcite's aggregate and window functions in the runtime's terms, and those that Calcite lacks.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.aggregate;

import org.jspecify.annotations.NullMarked;

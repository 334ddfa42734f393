/**
 * Scalar functions for Calcite: the operators that SQL can name, and their translation to the
 * runtime's expressions.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.function;

import org.jspecify.annotations.NullMarked;

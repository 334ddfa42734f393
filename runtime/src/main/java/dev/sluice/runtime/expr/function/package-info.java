/**
 * The functions that SQL can call by name: for each, its types and how it is computed.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.expr.function;

import org.jspecify.annotations.NullMarked;

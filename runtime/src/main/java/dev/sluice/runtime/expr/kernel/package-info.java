/**
 * The typed loops that compute one operation for a whole batch.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.expr.kernel;

import org.jspecify.annotations.NullMarked;

/**
 * Scalar expressions, and the batch kernels that evaluate them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.expr;

import org.jspecify.annotations.NullMarked;

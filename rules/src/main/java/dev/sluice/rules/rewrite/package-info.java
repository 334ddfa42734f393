/**
 * Rewrites a logical plan into the small normal form that the optimizer takes; start at {@link
 * dev.sluice.rules.rewrite.Rewriter}.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.rewrite;

import org.jspecify.annotations.NullMarked;

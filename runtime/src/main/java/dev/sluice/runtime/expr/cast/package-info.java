/**
 * Conversions between types, text among them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.expr.cast;

import org.jspecify.annotations.NullMarked;

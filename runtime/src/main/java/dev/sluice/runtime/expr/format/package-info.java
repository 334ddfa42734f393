/**
 * Dates, times and numbers as text, in a layout that the statement gives.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.expr.format;

import org.jspecify.annotations.NullMarked;

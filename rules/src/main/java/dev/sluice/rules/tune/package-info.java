/**
 * Improvements to a plan whose joins are ordered: where expressions are computed, and what scans
 * may drop.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.tune;

import org.jspecify.annotations.NullMarked;

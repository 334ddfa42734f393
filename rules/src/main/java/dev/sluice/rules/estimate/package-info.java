/**
 * How many rows and values to expect, from the statistics of the data, and what handling them
 * costs.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.estimate;

import org.jspecify.annotations.NullMarked;

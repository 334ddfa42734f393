/**
 * Writes the rows of a query to a file that appears whole or not at all.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.formats.output;

import org.jspecify.annotations.NullMarked;

/**
 * Chooses the order of joins, their build sides and keys, and where to aggregate between them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.join;

import org.jspecify.annotations.NullMarked;

/**
 * What the engine needs from a table, whatever its format.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.table;

import org.jspecify.annotations.NullMarked;

/**
 * Decoded columns, kept in narrow chunks for as long as queries do not need the memory.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.cache;

import org.jspecify.annotations.NullMarked;

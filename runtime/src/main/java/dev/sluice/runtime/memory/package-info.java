/**
 * Pooled Arrow buffers under one limit, each charged to a named reservation.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.memory;

import org.jspecify.annotations.NullMarked;

/**
 * Rows that an operator sets aside, whole or dealt into numbered buckets: in memory while there is
 * room, and on disk after that.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.bucket;

import org.jspecify.annotations.NullMarked;

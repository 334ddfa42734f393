/**
 * The one exception that Sluice raises, what its causes mean to a client, and where a cancel takes
 * effect.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.error;

import org.jspecify.annotations.NullMarked;

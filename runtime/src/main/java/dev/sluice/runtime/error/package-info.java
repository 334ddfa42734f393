/**
 * The one exception that Sluice raises, and what its causes mean to a client.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.error;

import org.jspecify.annotations.NullMarked;

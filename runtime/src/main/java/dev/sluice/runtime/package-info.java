/**
 * The engine: a pool of workers, a memory budget and a cache, which run plans.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime;

import org.jspecify.annotations.NullMarked;

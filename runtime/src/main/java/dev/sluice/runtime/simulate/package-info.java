/**
 * Runs the real operators and the real scheduler on one thread, with a virtual clock for each
 * worker.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.simulate;

import org.jspecify.annotations.NullMarked;

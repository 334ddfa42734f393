/**
 * The aggregate functions: what each remembers of its rows, how two such states merge, and how a
 * state becomes a result. Groups and window frames share them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.accumulator;

import org.jspecify.annotations.NullMarked;

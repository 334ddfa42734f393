/**
 * Columns in Arrow buffers. Every value of every type is one 64-bit word, so one kernel gathers,
 * hashes or spills them all.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.vector;

import org.jspecify.annotations.NullMarked;

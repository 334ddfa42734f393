/**
 * The contract between operators and the scheduler. No call here blocks, and each does about one
 * batch's work.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.operator;

import org.jspecify.annotations.NullMarked;

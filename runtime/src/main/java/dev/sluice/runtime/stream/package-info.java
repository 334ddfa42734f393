/**
 * The small operators: those that pass rows along, and those that only keep them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.stream;

import org.jspecify.annotations.NullMarked;

/**
 * The programs behind every published figure. Benchmarks lists them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.benchmarks;

import org.jspecify.annotations.NullMarked;

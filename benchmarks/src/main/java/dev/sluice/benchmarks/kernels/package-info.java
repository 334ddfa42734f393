/**
 * JMH benchmarks of the main kernels.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.benchmarks.kernels;

import org.jspecify.annotations.NullMarked;

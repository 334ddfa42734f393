/**
 * The experiments of the load-balancing papers, on simulated workers.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.benchmarks.balance;

import org.jspecify.annotations.NullMarked;

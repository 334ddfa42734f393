/**
 * Several nodes: as processes on loopback, and modelled at 64.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.benchmarks.cluster;

import org.jspecify.annotations.NullMarked;

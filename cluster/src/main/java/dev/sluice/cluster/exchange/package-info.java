/**
 * Keeping a stage's rows in buckets, and carrying them between nodes by Arrow Flight.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cluster.exchange;

import org.jspecify.annotations.NullMarked;

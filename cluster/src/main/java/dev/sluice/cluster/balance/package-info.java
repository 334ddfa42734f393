/**
 * Deciding which node joins which buckets. Partition tuning, migration and stealing are pure
 * functions from statistics to moves; the JoinBalancer applies them to one join.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cluster.balance;

import org.jspecify.annotations.NullMarked;

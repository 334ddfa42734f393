/**
 * Hash aggregation: each worker groups its own rows, and what they have found is partitioned by
 * hash and merged.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.aggregate;

import org.jspecify.annotations.NullMarked;

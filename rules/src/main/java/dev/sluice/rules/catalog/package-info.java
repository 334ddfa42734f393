/**
 * What Calcite needs in order to describe Sluice's tables: their types, and a cluster to plan in.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.catalog;

import org.jspecify.annotations.NullMarked;

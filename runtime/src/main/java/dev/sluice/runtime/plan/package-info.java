/**
 * A query as the runtime takes it: plain records, with no trace of Calcite. A plan never changes,
 * so it can run many times at once.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.plan;

import org.jspecify.annotations.NullMarked;

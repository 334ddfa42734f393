/**
 * The Calcite rules that cut a physical plan into segments, put those in order, and give each a
 * home.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.segment;

import org.jspecify.annotations.NullMarked;

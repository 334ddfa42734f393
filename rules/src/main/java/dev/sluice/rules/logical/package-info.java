/**
 * What a logical plan may hold besides Calcite's own nodes and expressions.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.logical;

import org.jspecify.annotations.NullMarked;

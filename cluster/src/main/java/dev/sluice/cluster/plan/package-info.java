/**
 * Cutting a plan into stages, with an exchange wherever rows are not where an operator needs them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cluster.plan;

import org.jspecify.annotations.NullMarked;

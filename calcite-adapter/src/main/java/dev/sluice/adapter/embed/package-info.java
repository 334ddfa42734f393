/**
 * Sluice inside a Calcite application. A rule cuts regions out of the host's plan; each becomes one
 * node of the host's, which loads its inputs, plans and runs when the host asks for rows.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.adapter.embed;

import org.jspecify.annotations.NullMarked;

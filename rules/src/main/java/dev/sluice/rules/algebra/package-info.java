/**
 * The form in which a query is optimised. A column keeps one number wherever it goes, so operators
 * can be moved without renumbering anything.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.algebra;

import org.jspecify.annotations.NullMarked;

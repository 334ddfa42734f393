/**
 * Runs SQL text, from wherever it comes, and shows its rows, progress and errors.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cli.script;

import org.jspecify.annotations.NullMarked;

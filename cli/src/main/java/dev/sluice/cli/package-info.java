/**
 * The {@code sluice} command and its subcommands.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cli;

import org.jspecify.annotations.NullMarked;

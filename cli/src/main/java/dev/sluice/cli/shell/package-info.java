/**
 * The interactive shell, on sqlline.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cli.shell;

import org.jspecify.annotations.NullMarked;

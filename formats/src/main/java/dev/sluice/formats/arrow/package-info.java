/**
 * Arrow's layout to ours and back, column by column: an application's vectors, and IPC files and
 * streams. Nothing here needs a JVM flag.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.formats.arrow;

import org.jspecify.annotations.NullMarked;

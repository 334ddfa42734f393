/**
 * Finds tables among files: by name in a folder, by path or by pattern, and many files as one.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.formats.catalog;

import org.jspecify.annotations.NullMarked;

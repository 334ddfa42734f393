/**
 * Reads CSV and TSV as people save them, in parallel, and writes them exactly.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.formats.csv;

import org.jspecify.annotations.NullMarked;

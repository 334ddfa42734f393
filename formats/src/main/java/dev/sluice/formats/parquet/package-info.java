/**
 * Reads Parquet: a row group is a part, and pages are decoded a vector at a time, straight into
 * words.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.formats.parquet;

import org.jspecify.annotations.NullMarked;

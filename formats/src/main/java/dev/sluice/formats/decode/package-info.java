/**
 * The steps that Parquet and Arrow decoding share: checked access to bytes, decompression, and
 * turning stored values into words.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.formats.decode;

import org.jspecify.annotations.NullMarked;

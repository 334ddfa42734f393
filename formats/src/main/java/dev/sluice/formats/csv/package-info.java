/**
 * Reads CSV and TSV as people save them, in parallel, and writes them exactly.
 *
 * <p>For each file, {@code Sniffer} finds the dialect, and {@code FileProfiler} what all rows hold.
 * Over all files of a table, {@code Headers} and {@code TypeChooser} then settle names and types.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.formats.csv;

import org.jspecify.annotations.NullMarked;

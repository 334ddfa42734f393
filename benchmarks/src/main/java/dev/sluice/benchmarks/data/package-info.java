/**
 * The data sets and queries. DuckDB generates the files, once.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.benchmarks.data;

import org.jspecify.annotations.NullMarked;

/**
 * Calcite's parser, taught Sluice's statements and the spellings of PostgreSQL, DuckDB and Trino.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.adapter.parser;

import org.jspecify.annotations.NullMarked;

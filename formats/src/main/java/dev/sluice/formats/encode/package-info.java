/**
 * The steps that Parquet and Arrow writing share: gathering rows, collecting bytes and compressing
 * them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.formats.encode;

import org.jspecify.annotations.NullMarked;

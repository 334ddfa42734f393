/**
 * Sluice's public API. Most programs need only JDBC and a {@code jdbc:sluice:} URL; this package
 * adds a data source, Arrow data in and out, and the ways into a Calcite application. Every other
 * package is internal and may change in any release.
 */
@NullMarked
package dev.sluice.api;

import org.jspecify.annotations.NullMarked;

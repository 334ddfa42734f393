/**
 * The JDBC interfaces, implemented over a {@link dev.sluice.adapter.client.Backend}.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.adapter.jdbc;

import org.jspecify.annotations.NullMarked;

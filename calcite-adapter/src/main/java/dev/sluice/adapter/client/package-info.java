/**
 * A client's side of a connection, whether the engine is in this process or behind a server. The
 * JDBC driver, the command and the server all build on it.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.adapter.client;

import org.jspecify.annotations.NullMarked;

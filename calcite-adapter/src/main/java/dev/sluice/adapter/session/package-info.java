/**
 * A connection's state and the statements that run on it: SQL text in, a running query out.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.adapter.session;

import org.jspecify.annotations.NullMarked;

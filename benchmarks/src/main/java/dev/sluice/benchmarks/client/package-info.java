/**
 * What a user waits for outside the engine: the command's start, and rows from a server.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.benchmarks.client;

import org.jspecify.annotations.NullMarked;

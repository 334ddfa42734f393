/**
 * The driver's way to a server. Avatica's messages carry rows one value at a time, without
 * microseconds, and cannot cancel; so the server has a second, small protocol that carries batches.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.adapter.remote;

import org.jspecify.annotations.NullMarked;

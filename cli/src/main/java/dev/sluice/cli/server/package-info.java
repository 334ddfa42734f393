/**
 * The server: Avatica's protocol and the driver's own, on Jetty, and the guards around them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cli.server;

import org.jspecify.annotations.NullMarked;

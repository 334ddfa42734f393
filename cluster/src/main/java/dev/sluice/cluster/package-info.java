/**
 * Several machines. ClusterNode makes a server one of them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cluster;

import org.jspecify.annotations.NullMarked;

/**
 * Who is in the cluster, who owns what, and calls between nodes: all by Apache Ignite.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cluster.member;

import org.jspecify.annotations.NullMarked;

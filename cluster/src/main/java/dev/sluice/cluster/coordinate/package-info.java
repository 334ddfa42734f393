/**
 * The node that received a query: it runs the stages in order, acts as balancer, and starts again
 * if a node is lost.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cluster.coordinate;

import org.jspecify.annotations.NullMarked;

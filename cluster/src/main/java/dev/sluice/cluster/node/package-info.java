/**
 * What a node does for a query, whoever coordinates it: the requests that it answers, and the
 * stages that it runs.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cluster.node;

import org.jspecify.annotations.NullMarked;

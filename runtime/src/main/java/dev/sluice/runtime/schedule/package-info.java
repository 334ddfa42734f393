/**
 * Runs plans a step at a time. A query is an Execution, its segments run as a series of Flows, and
 * each worker goes through a flow in a Lane.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.schedule;

import org.jspecify.annotations.NullMarked;

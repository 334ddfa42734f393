/**
 * Who may take which work: the five strategies of the load-balancing papers, as small classes over
 * the same queues.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.schedule.policy;

import org.jspecify.annotations.NullMarked;

/**
 * The hash join: JoinBuild collects one side into a JoinTable that all workers read, and HashJoin
 * probes it in steps that can be resumed and split.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.join;

import org.jspecify.annotations.NullMarked;

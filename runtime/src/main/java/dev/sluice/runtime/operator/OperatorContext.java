package dev.sluice.runtime.operator;

import dev.sluice.runtime.expr.ExprCompiler;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.spill.SpillSpace;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an operator is given to work with.
 *
 * @param workers how many workers there are; they are numbered from 0
 * @param batchRows the most rows in a batch, from 1 up
 * @param memory the operator's own, closed once nothing reads the operator any more
 * @param parameters the statement's, as {@link Values} has them
 * @param now when the statement began
 * @param profiling whether somebody will ask for the operator's details
 */
public record OperatorContext(
    int workers,
    int batchRows,
    Reservation memory,
    SpillSpace spill,
    List<@Nullable Object> parameters,
    Instant now,
    boolean profiling) {
  /** About how long a step should take at most. */
  private static final double STEP_NANOS = 20_000;

  /** The same, with a part of the memory that can be freed by itself. */
  public OperatorContext withMemoryPart() {
    return new OperatorContext(
        workers, batchRows, memory.newPart(), spill, parameters, now, profiling);
  }

  /** A compiler for one worker's expressions. */
  public ExprCompiler compiler() {
    return new ExprCompiler(memory, batchRows, parameters, now);
  }

  /** How many rows to take in a step, so that costly rows come in batches that can be shared. */
  public int rowsPerStep(double nanosPerRow) {
    return (int) Math.max(1, Math.min(batchRows, STEP_NANOS / nanosPerRow));
  }
}

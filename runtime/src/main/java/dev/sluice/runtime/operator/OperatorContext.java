package dev.sluice.runtime.operator;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.spill.SpillSpace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an operator is given to work with.
 *
 * @param workers how many workers there are; they are numbered from 0
 * @param batchRows the most rows in a batch, from 1 up
 * @param memory the operator's own, closed once nothing reads the operator any more
 * @param parameters the statement's, as {@link Values} has them
 * @param profiling whether somebody will ask for the operator's details
 */
public record OperatorContext(
    int workers,
    int batchRows,
    Reservation memory,
    SpillSpace spill,
    List<@Nullable Object> parameters,
    boolean profiling) {}

package dev.sluice.runtime.operator;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of an operator that all workers share; each worker's own is an {@link OperatorTask}.
 * Memory needs no closing: the operator's reservation is closed for it, however the query ends.
 */
public interface Operator {
  /** Whether an operator takes more input. */
  enum Demand {
    OPEN,
    /** Not for now: the client has yet to read what is waiting. */
    PAUSED,
    /** Never again, so whatever feeds it can stop. */
    SATISFIED
  }

  /** Called at most once for each worker, by that worker, when it first has input to give. */
  OperatorTask newTask(int worker);

  /**
   * What is left to do once all input has been taken, such as merging the workers' tables. Called
   * again when that phase has ended, until it returns null. Nothing else runs in the segment during
   * the call, and all that its workers wrote is visible, so it should only plan work, not do it.
   */
  default @Nullable Phase nextPhase() {
    return null;
  }

  default Demand demand() {
    return Demand.OPEN;
  }

  /** Lines for EXPLAIN ANALYZE, asked for after the query, when its memory is freed. */
  default List<String> details() {
    return List.of();
  }
}

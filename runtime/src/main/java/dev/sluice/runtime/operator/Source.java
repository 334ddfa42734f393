package dev.sluice.runtime.operator;

import java.util.List;

/**
 * Where a phase's work comes from: numbered <em>triggers</em> that workers take in any order. A
 * trigger is an activation that has no rows, only a number, such as that of a range of a table.
 */
public interface Source {
  /** A trigger should take well under a millisecond, or the last ones leave workers idle. */
  int triggerCount();

  /** Called at most once for each worker, by that worker. */
  SourceTask newTask(int worker);

  /** How many neighbouring triggers a worker should be given at once, while many remain. */
  default int grain() {
    return 1;
  }

  /** Whether the rows must stay in order. If so, one worker takes all triggers, in order. */
  default boolean isOrdered() {
    return false;
  }

  /** Lines for EXPLAIN ANALYZE, asked for after the query, when its memory is freed. */
  default List<String> details() {
    return List.of();
  }
}

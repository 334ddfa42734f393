package dev.sluice.runtime.operator;

import dev.sluice.runtime.plan.QueryPlan;
import java.util.concurrent.CompletableFuture;

/** Parallel work that an operator still has when its input has ended. */
public sealed interface Phase {
  /** Runs a source whose rows, if it has any, are the operator's output. */
  record Emit(Source source) implements Phase {}

  /** Runs a source whose rows are more input for the operator itself, such as rows it spilled. */
  record Feed(Source source) implements Phase {}

  /** Runs a whole plan, whose root is a spool, and passes its rows to the operator as input. */
  record Nested(QueryPlan plan) implements Phase {}

  /** Waits, without holding a worker, for something that happens outside the engine. */
  record Await(CompletableFuture<?> event) implements Phase {}

  /** What is done for one of many independent triggers. */
  interface Action {
    void run(int trigger, int worker);
  }

  /** Runs an action for each trigger, one to a step; so it must be short, like any step. */
  static Phase forEach(int count, Action action) {
    return new Emit(new ActionSource(count, action));
  }
}

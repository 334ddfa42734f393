package dev.sluice.runtime.schedule;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.profile.Recorder;
import org.jspecify.annotations.Nullable;

/** An operator in a running pipeline, with its memory and the workers' tasks. */
final class RunningOperator {
  private final PlanNode node;
  private final double cost;
  private final Operator operator;
  private final Reservation memory;
  private final @Nullable Recorder recorder;

  /** Each is made and used by its own worker only. */
  private final @Nullable OperatorTask[] tasks;

  RunningOperator(
      PlanNode node,
      double cost,
      Operator operator,
      OperatorContext context,
      @Nullable Recorder recorder) {
    this.node = node;
    this.cost = cost;
    this.operator = operator;
    this.memory = context.memory();
    this.recorder = recorder;
    this.tasks = new OperatorTask[context.workers()];
  }

  PlanNode node() {
    return node;
  }

  double cost() {
    return cost;
  }

  Operator operator() {
    return operator;
  }

  Reservation memory() {
    return memory;
  }

  OperatorTask task(int worker) {
    OperatorTask task = tasks[worker];
    if (task == null) {
      task = operator.newTask(worker);
      tasks[worker] = task;
    }
    return task;
  }

  void close() {
    try (memory) {
      if (recorder != null) {
        recorder.closed(node.id(), memory.peakBytes(), operator::details);
      }
    }
  }
}

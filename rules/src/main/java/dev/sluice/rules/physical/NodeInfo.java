package dev.sluice.rules.physical;

/**
 * What the planner knows about a physical node.
 *
 * @param id that of its operator in the runtime's plan
 * @param label its line in EXPLAIN
 * @param cost its own work, in nanoseconds on one worker
 */
public record NodeInfo(int id, String label, double rows, double cost) {
  public NodeInfo withLabel(String other) {
    return new NodeInfo(id, other, rows, cost);
  }
}

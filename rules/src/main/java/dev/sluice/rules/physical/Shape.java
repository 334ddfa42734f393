package dev.sluice.rules.physical;

import dev.sluice.rules.algebra.Columns;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;

/**
 * What every physical node has.
 *
 * @param number the id of the node in the runtime's plan
 * @param output the columns that it puts out, in order
 * @param cost its own work, in nanoseconds on one worker
 */
public record Shape(
    RelOptCluster cluster,
    Columns columns,
    int number,
    List<RelNode> inputs,
    List<Integer> output,
    double rows,
    double cost) {

  Shape withInputs(List<RelNode> others) {
    return new Shape(cluster, columns, number, List.copyOf(others), output, rows, cost);
  }
}

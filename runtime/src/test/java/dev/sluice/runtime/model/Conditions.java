package dev.sluice.runtime.model;

import dev.sluice.runtime.Engine;
import dev.sluice.runtime.Plans;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.function.UnaryOperator;

/** How a plan is run. The answer must not depend on any of it. */
public record Conditions(int workers, int batchRows, long memoryLimit) {
  public static final Conditions ROOMY = new Conditions(3, 1024, 1L << 30);
  public static final Conditions TIGHT = new Conditions(4, 100, 1 << 20);

  public static List<Conditions> all() {
    return List.of(
        new Conditions(1, 1024, 1L << 30),
        ROOMY,
        new Conditions(2, 7, 64 << 20),
        new Conditions(8, 1, 3 << 20),
        TIGHT);
  }

  /** Runs a node over a table of these rows, which is not charged to the memory limit. */
  public List<List<Object>> run(
      List<Type> types, List<List<Object>> rows, UnaryOperator<PlanNode> overScan) {
    try (MemoryPool pool = new MemoryPool(1L << 30);
        Reservation memory = pool.reserve("table");
        Engine engine = new Engine(workers, memoryLimit)) {
      Table table = Plans.table(memory, types, rows.stream().map(List::toArray).toList());
      return Plans.rows(engine, overScan.apply(Plans.scan(table)), batchRows);
    }
  }
}

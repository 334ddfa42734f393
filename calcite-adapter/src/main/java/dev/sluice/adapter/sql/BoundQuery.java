package dev.sluice.adapter.sql;

import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.jspecify.annotations.Nullable;

/**
 * A logical plan, ready for the planner.
 *
 * @param columns those of the plan, with the names that the client sees, which may repeat
 * @param parameters the type that each parameter is used as
 */
public record BoundQuery(RelNode plan, List<Field> columns, List<Type> parameters) {
  /** The table, if the query is just all of its columns. */
  public @Nullable Table wholeTable() {
    SluiceTable table =
        plan instanceof LogicalTableScan scan ? scan.getTable().unwrap(SluiceTable.class) : null;
    return table == null ? null : table.table();
  }
}

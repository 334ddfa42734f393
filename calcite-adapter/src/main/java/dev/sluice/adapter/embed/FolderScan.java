package dev.sluice.adapter.embed;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.RelMetadataQuery;

/** A scan of files in a host's plan. Only a region can run it, so it brings the rule along. */
final class FolderScan extends TableScan {
  private final FolderTable files;
  private final List<Field> plannedFields;
  private final double rows;

  FolderScan(RelOptCluster cluster, RelOptTable table, FolderTable files) {
    super(cluster, cluster.traitSetOf(Convention.NONE), List.of(), table);
    Table now = files.current(() -> {});
    this.files = files;
    this.plannedFields = now.fields();
    this.rows = IntStream.range(0, now.partCount()).mapToLong(now::rowCount).sum();
  }

  FolderTable files() {
    return files;
  }

  /** Fails if a later version of the table no longer fits the plan. */
  void requireSameColumns(Table version) {
    if (!version.fields().equals(plannedFields)) {
      throw new SluiceException(
          ErrorCode.FILE_CHANGED,
          "The columns of " + version.name() + " have changed; prepare the statement again");
    }
  }

  @Override
  public void register(RelOptPlanner planner) {
    planner.addRule(files.rule());
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return rows;
  }
}

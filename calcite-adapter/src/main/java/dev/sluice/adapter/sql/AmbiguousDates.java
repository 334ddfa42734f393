package dev.sluice.adapter.sql;

import dev.sluice.formats.file.FileTable;
import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.Table;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rex.RexInputRef;

/**
 * A CSV column with dates such as 01/02/2024 stays text. Casting it would fail on its first row
 * without a word about the file, so this says how to state the format instead.
 */
final class AmbiguousDates {
  private AmbiguousDates() {}

  /** Fails if the column comes unchanged from such a column of a file. */
  static void refuse(RelNode rows, int column) {
    if (rows instanceof LogicalTableScan scan) {
      Table table = scan.getTable().unwrapOrThrow(SluiceTable.class).table();
      String hint = table instanceof FileTable file ? file.ambiguity(column) : null;
      if (hint != null) {
        throw new SluiceException(
            ErrorCode.INVALID_CAST,
            "The column %s is text, because %s".formatted(table.fields().get(column).name(), hint));
      }
    } else if (rows instanceof LogicalProject project) {
      if (project.getProjects().get(column) instanceof RexInputRef source) {
        refuse(project.getInput(), source.getIndex());
      }
    } else if (rows instanceof LogicalJoin join) {
      int leftWidth = join.getLeft().getRowType().getFieldCount();
      boolean left = column < leftWidth;
      refuse(left ? join.getLeft() : join.getRight(), left ? column : column - leftWidth);
    } else if (rows instanceof LogicalFilter || rows instanceof LogicalSort) {
      refuse(rows.getInput(0), column);
    }
  }
}

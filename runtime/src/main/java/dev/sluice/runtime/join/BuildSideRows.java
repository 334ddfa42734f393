package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.BatchSource;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.vector.Batch;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** After the probe, the build rows that an outer, semi or anti join puts out by themselves. */
final class BuildSideRows extends BatchSource {
  private final JoinLayout layout;
  private final JoinTable table;
  private final Reservation memory;
  private final int unitRows;
  private final int tableUnits;

  /** The keyless rows, in pieces of at most {@code unitRows}. */
  private final List<Batch> keyless;

  private BuildSideRows(
      JoinLayout layout, JoinTable table, List<Batch> keyless, int unitRows, Reservation memory) {
    super((table.rows() + unitRows - 1) / unitRows + keyless.size(), unitRows);
    this.layout = layout;
    this.table = table;
    this.keyless = keyless;
    this.memory = memory;
    this.unitRows = unitRows;
    this.tableUnits = unitCount() - keyless.size();
  }

  /** The phase that puts them out, or null if the join has no such rows. */
  static @Nullable Phase phase(
      JoinLayout layout, JoinTable table, OperatorContext context, Reservation memory) {
    if (!layout.tracksBuild()) {
      return null;
    }
    int rows = context.batchRows();
    List<Batch> keyless = new ArrayList<>();
    for (Batch chunk : table.keyless()) {
      for (int from = 0; from < chunk.rows(); from += rows) {
        keyless.add(chunk.slice(from, Math.min(rows, chunk.rows() - from)));
      }
    }
    return new Phase.Emit(new BuildSideRows(layout, table, keyless, rows, memory));
  }

  @Override
  public int grain() {
    return 8;
  }

  @Override
  protected Reader newReader() {
    JoinOutput output = new JoinOutput(layout, memory, unitRows);
    int[] rows = new int[unitRows];
    int unwanted = layout.keepsUnmatchedBuild() ? 1 : 0;
    return unit -> {
      if (unit >= tableUnits) {
        Batch all = keyless.get(unit - tableUnits);
        return output.ofBuild(all, rows, all.rows());
      }
      int from = unit * unitRows;
      Batch stored = table.columns().slice(from, Math.min(unitRows, table.rows() - from));
      int count = 0;
      for (int row = 0; row < stored.rows(); row++) {
        rows[count] = row;
        count += Memory.getByte(table.matched() + from + row) ^ unwanted;
      }
      return output.ofBuild(stored, rows, count);
    };
  }
}

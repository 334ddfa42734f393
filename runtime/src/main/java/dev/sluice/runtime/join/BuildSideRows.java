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
  private final int triggerRows;
  private final int tableTriggers;

  /** The keyless rows, in slices of at most {@code triggerRows}. */
  private final List<Batch> keyless;

  private BuildSideRows(
      JoinLayout layout,
      JoinTable table,
      List<Batch> keyless,
      int triggerRows,
      Reservation memory) {
    super((table.rows() + triggerRows - 1) / triggerRows + keyless.size(), triggerRows);
    this.layout = layout;
    this.table = table;
    this.keyless = keyless;
    this.memory = memory;
    this.triggerRows = triggerRows;
    this.tableTriggers = triggerCount() - keyless.size();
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
    JoinOutput output = new JoinOutput(layout, memory, triggerRows);
    int[] rows = new int[triggerRows];
    int unwanted = layout.keepsUnmatchedBuild() ? 1 : 0;
    return trigger -> {
      if (trigger >= tableTriggers) {
        Batch all = keyless.get(trigger - tableTriggers);
        return output.ofBuild(all, rows, all.rows());
      }
      int from = trigger * triggerRows;
      Batch stored = table.columns().slice(from, Math.min(triggerRows, table.rows() - from));
      int count = 0;
      for (int row = 0; row < stored.rows(); row++) {
        rows[count] = row;
        count += Memory.getByte(table.matched() + from + row) ^ unwanted;
      }
      return output.ofBuild(stored, rows, count);
    };
  }
}

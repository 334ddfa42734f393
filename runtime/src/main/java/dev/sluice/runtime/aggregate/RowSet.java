package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.accumulator.AggregateSet;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.BitSet;
import java.util.List;

/** The distinct rows that it has been shown, all in memory. NULLs are equal. For one thread. */
public final class RowSet implements AutoCloseable {
  private final GroupTable table;
  private final HashedGroupIndex index;
  private int[] groups = {};

  public RowSet(Reservation memory, List<Type> types) {
    table = new GroupTable(memory, new GroupLayout(types, new AggregateSet(List.of(), types)));
    index = new HashedGroupIndex(memory, table);
  }

  /** Adds the rows, lists those that were new in {@code newRows}, and returns their number. */
  public int add(Batch rows, int[] newRows) {
    if (groups.length < rows.rows()) {
      groups = new int[rows.rows()];
    }
    int firstNew = table.group(table.size());
    index.find(rows, groups);
    BitSet listed = new BitSet();
    int count = 0;
    for (int row = 0; row < rows.rows(); row++) {
      int position = (groups[row] - firstNew) / table.group(1);
      if (position >= 0 && !listed.get(position)) {
        listed.set(position);
        newRows[count++] = row;
      }
    }
    return count;
  }

  @Override
  public void close() {
    index.close();
    table.close();
  }
}

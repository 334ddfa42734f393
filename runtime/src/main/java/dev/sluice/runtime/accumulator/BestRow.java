package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps the arguments, of any types, of the row whose last argument is best. The state is those
 * arguments and then a word that says whether there has been such a row.
 *
 * @param preference 1 for the greatest, -1 for the least, 0 for whichever row comes first
 */
record BestRow(List<Type> types, int preference) implements Accumulator {
  @Override
  public List<Type> stateTypes() {
    return Stream.concat(types.stream(), Stream.of(Type.BOOLEAN)).toList();
  }

  @Override
  public void add(Batch arguments, StateAddresses targets) {
    for (int row = 0; row < arguments.rows(); row++) {
      if (!Count.hasNull(arguments, row)) {
        offer(arguments, row, targets);
      }
    }
  }

  @Override
  public void merge(Batch states, StateAddresses targets) {
    Vector present = states.column(types.size());
    for (int row = 0; row < states.rows(); row++) {
      if (present.get(row) != 0) {
        offer(states, row, targets);
      }
    }
  }

  private void offer(Batch rows, int row, StateAddresses targets) {
    long state = targets.address(row);
    int width = types.size();
    if (Memory.getWord(state, width) != 0
        && !beats(rows.column(width - 1), row, Memory.getWord(state, width - 1))) {
      return;
    }
    for (int c = 0; c < width; c++) {
      Vector column = rows.column(c);
      long word = column.get(row);
      Memory.putWord(state, c, column.type().usesHeap() ? targets.heap().copy(word) : word);
    }
    Memory.putWord(state, width, 1);
  }

  private boolean beats(Vector column, int row, long best) {
    return preference != 0 && preference * Words.compare(column.type(), column.get(row), best) > 0;
  }
}

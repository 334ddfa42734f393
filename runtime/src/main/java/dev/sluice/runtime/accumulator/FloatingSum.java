package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.List;

/** Sums doubles. NULLs add their word, which is 0.0. */
record FloatingSum() implements Accumulator {
  @Override
  public List<Type> stateTypes() {
    return List.of(Type.DOUBLE);
  }

  @Override
  public void add(Batch arguments, StateAddresses targets) {
    long values = arguments.column(0).values();
    long base = targets.base();
    int[] offsets = targets.offsets();
    for (int row = 0, rows = arguments.rows(); row < rows; row++) {
      long state = base + offsets[row];
      Memory.putDouble(state, Memory.getDouble(state) + Memory.getDouble(values + 8L * row));
    }
  }

  @Override
  public void addToOne(Batch arguments, StateAddresses targets) {
    long values = arguments.column(0).values();
    double sum = 0;
    for (int row = 0, rows = arguments.rows(); row < rows; row++) {
      sum += Memory.getDouble(values + 8L * row);
    }
    Memory.putDouble(targets.address(0), Memory.getDouble(targets.address(0)) + sum);
  }

  @Override
  public void merge(Batch states, StateAddresses targets) {
    add(states, targets);
  }
}

package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.List;

/** Combines integers bit by bit. */
enum BitwiseAccumulator implements Accumulator {
  AND,
  OR,
  XOR;

  @Override
  public List<Type> stateTypes() {
    return List.of(Type.BIGINT);
  }

  @Override
  public long initialWord() {
    return this == AND ? -1 : 0;
  }

  @Override
  public void add(Batch arguments, StateAddresses targets) {
    Vector column = arguments.column(0);
    for (int row = 0; row < arguments.rows(); row++) {
      if (!column.isNull(row)) {
        long state = targets.address(row);
        Memory.putLong(state, combine(Memory.getLong(state), column.get(row)));
      }
    }
  }

  @Override
  public void merge(Batch states, StateAddresses targets) {
    add(states, targets);
  }

  private long combine(long a, long b) {
    return switch (this) {
      case AND -> a & b;
      case OR -> a | b;
      case XOR -> a ^ b;
    };
  }
}

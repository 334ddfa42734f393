package dev.sluice.rules.algebra;

import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;

/** A relation, and those of its columns that a reader takes by position. They may repeat. */
public record Output(Relation relation, List<Integer> columns) {
  public Output with(Relation other) {
    return new Output(other, columns);
  }

  public ImmutableBitSet columnSet() {
    return ImmutableBitSet.of(columns);
  }
}

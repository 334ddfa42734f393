package dev.sluice.rules.algebra;

import java.util.BitSet;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Rows that are computed once for several readers. Each pass over the query replaces the body, so
 * that the readers need not change.
 */
public final class SharedRows {
  private final BitSet positionsRead = new BitSet();
  private Output body;

  public SharedRows(Output body) {
    this.body = body;
  }

  public Output body() {
    return body;
  }

  public void replace(Relation relation) {
    body = body.with(relation);
  }

  public void markRead(int position) {
    positionsRead.set(position);
  }

  /** The columns of the body that some reader needs. Known once the query is pruned. */
  public ImmutableBitSet columnsRead() {
    return ImmutableBitSet.of(positionsRead.stream().mapToObj(body.columns()::get).toList());
  }
}

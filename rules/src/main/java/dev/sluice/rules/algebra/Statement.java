package dev.sluice.rules.algebra;

import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * A whole query.
 *
 * @param shared each after those that it reads
 */
public record Statement(Output result, List<SharedRows> shared, Columns columns) {
  /** A rewrite of a relation, which must keep the columns that are live above it. */
  public interface Pass {
    Relation apply(Relation relation, ImmutableBitSet live);
  }

  /** Runs a pass over each shared relation, and then over the result. */
  public Statement apply(Pass pass) {
    for (SharedRows rows : shared) {
      rows.replace(pass.apply(rows.body().relation(), rows.columnsRead()));
    }
    return withResult(pass.apply(result.relation(), result.columnSet()));
  }

  Statement withResult(Relation relation) {
    return new Statement(result.with(relation), shared, columns);
  }
}

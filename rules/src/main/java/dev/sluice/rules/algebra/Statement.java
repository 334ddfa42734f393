package dev.sluice.rules.algebra;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/** A whole query: a graph, in which the result and shared rows may read other shared rows. */
public record Statement(Output result, Columns columns) {
  /** A rewrite of a relation, which must keep the columns that are live above it. */
  public interface Pass {
    Relation apply(Relation relation, ImmutableBitSet live);
  }

  /** Runs a pass over the result and once over each shared relation, before those that read it. */
  public Statement apply(Pass pass) {
    return withResult(apply(pass, result.relation(), result.columnSet(), new HashSet<>()));
  }

  /** As {@link #apply}, for a pass that drops no column. */
  public Statement rewrite(UnaryOperator<Relation> pass) {
    return apply((relation, live) -> pass.apply(relation));
  }

  /** The shared rows, each after those that it reads. */
  public List<SharedRows> shared() {
    Set<SharedRows> found = new LinkedHashSet<>();
    collect(result.relation(), found);
    return List.copyOf(found);
  }

  public Statement withResult(Relation relation) {
    return new Statement(result.with(relation), columns);
  }

  private static Relation apply(
      Pass pass, Relation relation, ImmutableBitSet live, Set<SharedRows> done) {
    Consumer<SharedRows> once =
        rows -> {
          if (done.add(rows)) {
            rows.replace(apply(pass, rows.body().relation(), rows.columnsRead(), done));
          }
        };
    forEachRead(relation, once);
    Relation rewritten = pass.apply(relation, live);
    // The pass may have shared more.
    forEachRead(rewritten, once);
    return rewritten;
  }

  private static void collect(Relation relation, Set<SharedRows> found) {
    forEachRead(
        relation,
        rows -> {
          if (!found.contains(rows)) {
            collect(rows.body().relation(), found);
            found.add(rows);
          }
        });
  }

  private static void forEachRead(Relation relation, Consumer<SharedRows> action) {
    if (relation instanceof Relation.SharedRead read) {
      action.accept(read.shared());
    }
    for (Relation input : relation.inputs()) {
      forEachRead(input, action);
    }
  }
}

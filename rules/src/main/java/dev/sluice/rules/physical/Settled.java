package dev.sluice.rules.physical;

import java.util.Objects;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** Guards the copies of physical nodes, whose expressions only the optimiser may change. */
final class Settled {
  private Settled() {}

  /** Refuses a part of a copy that differs from the original's, as the runtime would not see it. */
  static void requireSame(RelNode node, @Nullable Object own, @Nullable Object given) {
    if (!Objects.equals(own, given)) {
      throw new UnsupportedOperationException(
          "A copy of a " + node.getRelTypeName() + " may differ only in its inputs and traits");
    }
  }
}

package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds groups by packed keys for as long as that works, and by their hashes from then on. */
final class AdaptiveIndex implements GroupIndex, AutoCloseable {
  private final GroupTable table;
  private final GroupReader reader;
  private final HashedGroupIndex hashed;
  private @Nullable PackedIndex packed;

  AdaptiveIndex(
      Reservation memory,
      GroupTable table,
      List<Type> keyTypes,
      GroupReader reader,
      long maxBytes) {
    this.table = table;
    this.reader = reader;
    hashed = new HashedGroupIndex(memory, table);
    // Doubles that are equal may have different words, and so different codes.
    if (keyTypes.stream().noneMatch(Type::isFloating)) {
      packed = new PackedIndex(memory, table, keyTypes, reader, maxBytes);
    }
  }

  /** As {@link PackedIndex#isDirect}. */
  boolean isDirect() {
    return packed != null && packed.isDirect();
  }

  @Override
  public void find(Batch keys, int[] groups) {
    if (packed != null) {
      if (packed.tryFind(keys, groups)) {
        return;
      }
      packed.close();
      packed = null;
      reader.forEachKeys(table, hashed::enter);
    }
    hashed.find(keys, groups);
  }

  /** Forgets all groups, as the table must. */
  void clear() {
    hashed.clear();
    if (packed != null) {
      packed.clear();
    }
  }

  @Override
  public void close() {
    hashed.close();
    if (packed != null) {
      packed.close();
    }
  }
}

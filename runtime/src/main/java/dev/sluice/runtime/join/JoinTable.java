package dev.sluice.runtime.join;

import dev.sluice.runtime.vector.Batch;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A finished build. The rows of one key lie next to each other, so a probe row's matches are a
 * range, however many they are.
 *
 * @param index null if there are no keys or no rows, so that every row matches every row
 * @param columns the stored columns; those that no probe reads are left out, and have no address
 * @param matched the address of a byte for each row, which probes set; 0 if the join needs none
 * @param keyless the rows that cannot match because a key is NULL, if the join keeps them
 */
record JoinTable(
    int rows,
    KeyCoder coder,
    @Nullable KeyIndex index,
    Batch columns,
    long matched,
    List<Batch> keyless) {
  /** Sets each probe row's range, as {@link Ranges} packs it. */
  void lookup(Batch keys, Codes scratch, long[] ranges) {
    if (index == null) {
      Arrays.fill(ranges, 0, keys.rows(), Ranges.pack(0, rows));
    } else {
      index.lookup(scratch.encode(coder, keys), ranges);
    }
  }
}

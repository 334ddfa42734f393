package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds groups without comparing keys, for as long as the keys stay in narrow ranges. Their codes
 * (see {@link KeyRange}) are packed side by side into one int, which then stands for the whole key.
 * A short code is a position in an array; a longer one is scrambled into a {@link Directory}'s tag.
 *
 * <p>Say the keys are a flag from 'A' to 'R' and a year from 1992 to 1999. They take 5 and 3 bits,
 * so an array of 256 slots serves, and ('C', 1995) is at {@code 2 << 3 | 3}.
 *
 * <p>When a key falls out of range, the range widens and the table's groups are entered anew.
 */
final class PackedIndex implements AutoCloseable {
  private static final int MAX_ARRAY_BITS = 20;

  /** An array is worth clearing once there has been a row for every so many of its slots. */
  private static final int SLOTS_PER_ROW = 16;

  private final Reservation memory;
  private final GroupTable table;
  private final GroupReader reader;
  private final long maxArrayBytes;
  private final List<KeyRange> ranges;
  private final Directory directory;
  private int[] codes = {};
  private int[] newRows = {};
  private int bits;
  private long rowsSeen;

  /** For each code, the complement of its group, or 0 for none. Null while the directory serves. */
  private @Nullable Block array;

  PackedIndex(
      Reservation memory,
      GroupTable table,
      List<Type> keyTypes,
      GroupReader reader,
      long maxBytes) {
    this.memory = memory;
    this.table = table;
    this.reader = reader;
    this.maxArrayBytes = Math.min(maxBytes, 4L << MAX_ARRAY_BITS);
    this.ranges = keyTypes.stream().map(KeyRange::new).toList();
    this.directory = new Directory(memory, table);
  }

  /** Whether codes are positions in an array, which bounds the number of groups. */
  boolean isDirect() {
    return array != null;
  }

  /** As {@link GroupIndex#find}; or false if the keys are too far apart, and then it is useless. */
  boolean tryFind(Batch keys, int[] groups) {
    int rows = keys.rows();
    rowsSeen += rows;
    boolean inRange = encode(keys);
    if (!inRange && !widen(keys)) {
      return false;
    }
    if (!inRange || (array == null && arrayPays())) {
      rebuild();
      encode(keys);
    }
    int added =
        array == null
            ? directory.probe(scramble(rows), rows, groups, newRows)
            : probe(array.address(), rows, groups);
    table.append(keys, newRows, added);
    return true;
  }

  /** Forgets all groups, as the table must. */
  void clear() {
    directory.clear();
    if (array != null) {
      array.zeroed();
    }
  }

  @Override
  public void close() {
    directory.close();
    dropArray();
  }

  private boolean encode(Batch keys) {
    int rows = keys.rows();
    if (codes.length < rows) {
      codes = new int[rows];
      newRows = new int[rows];
    }
    Arrays.fill(codes, 0, rows, 0);
    for (int c = 0; c < keys.width(); c++) {
      if (!ranges.get(c).encode(keys.column(c), rows, codes)) {
        return false;
      }
    }
    return true;
  }

  private boolean widen(Batch keys) {
    bits = 0;
    for (int c = 0; c < keys.width(); c++) {
      if (!ranges.get(c).widen(keys.column(c), keys.rows())) {
        return false;
      }
      bits += ranges.get(c).bits();
    }
    return bits <= KeyRange.MAX_BITS;
  }

  private boolean arrayPays() {
    return 4L << bits <= maxArrayBytes && 1L << bits <= rowsSeen * SLOTS_PER_ROW;
  }

  private void rebuild() {
    dropArray();
    directory.clear();
    if (arrayPays()) {
      array = memory.allocate(4L << bits).zeroed();
    }
    reader.forEachKeys(table, this::enter);
  }

  private void enter(Batch keys, int first) {
    encode(keys);
    if (array == null) {
      directory.enter(scramble(keys.rows()), keys.rows(), first);
      return;
    }
    for (int i = 0; i < keys.rows(); i++) {
      Memory.putInt(array.address() + 4L * codes[i], ~table.group(first + i));
    }
  }

  /** Turns the codes into tags. Each step is one to one and leaves only 0 as 0. */
  private int[] scramble(int rows) {
    int[] tags = codes;
    for (int row = 0; row < rows; row++) {
      int x = (tags[row] + 1) * 0x9E3779B9;
      tags[row] = (x ^ (x >>> 16)) * 0x9E3779B9;
    }
    return tags;
  }

  /** As {@link Directory#probe}. */
  private int probe(long slots, int rows, int[] groups) {
    int[] positions = codes;
    int all = 0;
    for (int row = 0; row < rows; row++) {
      groups[row] = ~Memory.getInt(slots + 4L * positions[row]);
      all |= groups[row];
    }
    return all < 0 ? claim(slots, rows, groups) : 0;
  }

  private int claim(long slots, int rows, int[] groups) {
    int added = 0;
    for (int row = 0; row < rows; row++) {
      long slot = slots + 4L * codes[row];
      if (Memory.getInt(slot) == 0) {
        Memory.putInt(slot, ~table.group(table.size() + added));
        newRows[added++] = row;
      }
      groups[row] = ~Memory.getInt(slot);
    }
    return added;
  }

  private void dropArray() {
    if (array != null) {
      array.close();
      array = null;
    }
  }
}

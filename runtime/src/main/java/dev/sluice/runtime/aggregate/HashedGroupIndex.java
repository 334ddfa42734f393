package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds any key, by the upper half of its hash.
 *
 * <p>A batch goes through in passes, each a short loop over all rows: hash; take the first group
 * with that half hash, or claim a new one; append the new groups; compare the keys. The rare row
 * that met another key with the same half hash then goes on alone.
 */
final class HashedGroupIndex implements GroupIndex, AutoCloseable {
  private final GroupTable table;
  private final Directory directory;
  private final BitSet differing = new BitSet();
  private long[] hashes = {};
  private int[] tags = {};
  private int[] newRows = {};

  HashedGroupIndex(Reservation memory, GroupTable table) {
    this.table = table;
    this.directory = new Directory(memory, table);
  }

  /** As {@link Hashing#hash}, but a NULL does not hash as 0 does, for here they are both keys. */
  static void hash(Batch keys, long[] hashes) {
    int rows = keys.rows();
    Arrays.fill(hashes, 0, rows, 0);
    for (int c = 0; c < keys.width(); c++) {
      Vector column = keys.column(c);
      if (column.mayHaveNulls()) {
        for (int row = 0; row < rows; row++) {
          hashes[row] += Hashing.GOLDEN & -Memory.getByte(column.nulls() + row);
        }
      }
      Hashing.combine(column, rows, hashes);
    }
  }

  @Override
  public void find(Batch keys, int[] groups) {
    computeTags(keys);
    int added = directory.probe(tags, keys.rows(), groups, newRows);
    table.append(keys, newRows, added);
    if (added < keys.rows()) {
      differing.clear();
      table.compare(keys, groups, differing);
      for (int row = differing.nextSetBit(0); row >= 0; row = differing.nextSetBit(row + 1)) {
        groups[row] = findAlone(keys.slice(row, 1), tags[row]);
      }
    }
  }

  /** Takes over groups that the table already has, in the positions from {@code first} on. */
  void enter(Batch keys, int first) {
    computeTags(keys);
    directory.enter(tags, keys.rows(), first);
  }

  /** Forgets all groups, as the table must. */
  void clear() {
    directory.clear();
  }

  @Override
  public void close() {
    directory.close();
  }

  private void computeTags(Batch keys) {
    int rows = keys.rows();
    if (hashes.length < rows) {
      hashes = new long[rows];
      tags = new int[rows];
      newRows = new int[rows];
    }
    hash(keys, hashes);
    for (int row = 0; row < rows; row++) {
      tags[row] = (int) (hashes[row] >>> 32) | 1;
    }
  }

  private int findAlone(Batch key, int tag) {
    int found = directory.find(tag, group -> holds(group, key));
    if (found >= 0) {
      return found;
    }
    int position = table.size();
    table.append(key, new int[] {0}, 1);
    directory.enter(new int[] {tag}, 1, position);
    return table.group(position);
  }

  private boolean holds(int group, Batch key) {
    BitSet different = new BitSet();
    table.compare(key, new int[] {group}, different);
    return different.isEmpty();
  }
}

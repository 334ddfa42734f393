package dev.sluice.cluster.node;

import dev.sluice.cluster.member.Roster;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table that one node owns, which are all that it caches.
 *
 * <p>A table with many parts is divided by part, so each is read by one node. A table with few is
 * divided row by row: every node then reads all of it once, but rows that lie together, as hot rows
 * often do, are spread evenly.
 */
final class TableShare implements Table {
  private static final int PARTS_PER_NODE = 64;

  private final Table table;
  private final BitSet partitions;
  private final boolean byPart;

  TableShare(Table table, BitSet partitions, int nodes) {
    this.table = table;
    this.partitions = partitions;
    this.byPart = table.partCount() >= PARTS_PER_NODE * nodes;
  }

  boolean is(Table whole, BitSet owned, int nodes) {
    return table == whole
        && partitions.equals(owned)
        && byPart == (whole.partCount() >= PARTS_PER_NODE * nodes);
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public List<Field> fields() {
    return table.fields();
  }

  @Override
  public int partCount() {
    return table.partCount();
  }

  @Override
  public long rowCount(int part) {
    long rows = table.rowCount(part);
    if (byPart) {
      return owns(part) ? rows : 0;
    }
    return rows / Roster.PARTITIONS * partitions.cardinality()
        + partitions.get(0, (int) (rows % Roster.PARTITIONS)).cardinality();
  }

  @Override
  public @Nullable ValueRange range(int part, int column) {
    return table.range(part, column);
  }

  @Override
  public @Nullable Object constant(int part, int column) {
    return table.constant(part, column);
  }

  @Override
  public PartReader open(int part, int[] columns, Reservation memory) {
    PartReader all = table.open(part, columns, memory);
    return byPart ? all : new OwnRows(all, memory);
  }

  private boolean owns(long partOrRow) {
    return partitions.get((int) (partOrRow % Roster.PARTITIONS));
  }

  private final class OwnRows implements PartReader {
    private final PartReader all;
    private final Reservation memory;
    private @Nullable BatchBuffer own;
    private long position;

    OwnRows(PartReader all, Reservation memory) {
      this.all = all;
      this.memory = memory;
    }

    @Override
    public @Nullable Batch next() {
      for (Batch batch = all.next(); batch != null; batch = all.next()) {
        int[] rows = IntStream.range(0, batch.rows()).filter(row -> owns(position + row)).toArray();
        position += batch.rows();
        if (rows.length > 0) {
          freeRows();
          own = new BatchBuffer(memory, batch.types(), rows.length);
          return own.gather(batch, rows, rows.length);
        }
      }
      return null;
    }

    @Override
    public void close() {
      freeRows();
      all.close();
    }

    private void freeRows() {
      if (own != null) {
        own.close();
      }
    }
  }
}

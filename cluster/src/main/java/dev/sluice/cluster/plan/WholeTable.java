package dev.sluice.cluster.plan;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table that each node reads all of, from the files: a node caches only its own share. */
public record WholeTable(Table table) implements Table {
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
    return table.rowCount(part);
  }

  @Override
  public PartReader open(int part, int[] columns, Reservation memory) {
    return table.open(part, columns, memory);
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
  public long storedBytes(int column) {
    return table.storedBytes(column);
  }

  @Override
  public boolean isCacheable() {
    return false;
  }
}

package dev.sluice.adapter.sql;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table of integers at even steps, whose parts any number of workers can compute. */
final class Series implements Table {
  private static final int READ_ROWS = 4096;
  private static final long MIN_PART_ROWS = 65_536;
  private static final long MAX_PARTS = 65_536;

  private final Field field;
  private final long start;
  private final long step;
  private final long rows;
  private final long partRows;

  /** The step is not zero. */
  Series(String name, long start, long end, long step, boolean includesEnd) {
    BigInteger span =
        BigInteger.valueOf(end)
            .subtract(BigInteger.valueOf(start))
            .multiply(BigInteger.valueOf(Long.signum(step)))
            .subtract(includesEnd ? BigInteger.ZERO : BigInteger.ONE);
    BigInteger steps = span.divide(BigInteger.valueOf(step).abs());
    if (steps.bitLength() >= Long.SIZE - 2) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "The series has too many rows");
    }
    this.field = new Field(name, Type.BIGINT);
    this.start = start;
    this.step = step;
    this.rows = span.signum() < 0 ? 0 : steps.longValue() + 1;
    this.partRows = Math.max(MIN_PART_ROWS, rows / MAX_PARTS);
  }

  @Override
  public String name() {
    return field.name();
  }

  @Override
  public List<Field> fields() {
    return List.of(field);
  }

  @Override
  public int partCount() {
    return (int) ((rows + partRows - 1) / partRows);
  }

  @Override
  public long rowCount(int part) {
    return Math.min(partRows, rows - part * partRows);
  }

  /** Computing the values is cheaper than keeping them. */
  @Override
  public boolean isCacheable() {
    return false;
  }

  @Override
  public PartReader open(int part, int[] columns, Reservation memory) {
    VectorBuffer buffer = new VectorBuffer(memory, field.type(), READ_ROWS);
    long end = part * partRows + rowCount(part);
    return new PartReader() {
      private long next = part * partRows;

      @Override
      public @Nullable Batch next() {
        int count = (int) Math.min(READ_ROWS, end - next);
        for (int row = 0; row < count; row++) {
          buffer.set(row, start + step * next++);
        }
        return count == 0 ? null : new Batch(count, buffer.view()).select(columns);
      }

      @Override
      public void close() {
        buffer.close();
      }
    };
  }
}

package dev.sluice.runtime.table;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** A table whose values are computed from the row number, and which records how it is read. */
public class FakeTable implements Table {
  /** The value of a column in a row of the whole table, as {@link Values} has it. */
  public interface Cells {
    Object get(long row, int column);
  }

  private static final int READ_ROWS = 3000;

  /** Each call of {@link #open}, as the part followed by the columns. */
  public final List<List<Integer>> reads = new CopyOnWriteArrayList<>();

  public final AtomicInteger openReaders = new AtomicInteger();
  public final AtomicInteger mostOpenReaders = new AtomicInteger();

  private final List<Type> types;
  private final int parts;
  private final int partRows;
  private final Cells cells;

  public FakeTable(List<Type> types, int parts, int partRows, Cells cells) {
    this.types = types;
    this.parts = parts;
    this.partRows = partRows;
    this.cells = cells;
  }

  public List<Object> row(long row) {
    return IntStream.range(0, types.size()).mapToObj(c -> cells.get(row, c)).toList();
  }

  public Expr column(int index) {
    return new Expr.Column(index, types.get(index));
  }

  @Override
  public String name() {
    return "fake";
  }

  @Override
  public List<Field> fields() {
    return IntStream.range(0, types.size())
        .mapToObj(c -> new Field("c" + c, types.get(c)))
        .toList();
  }

  @Override
  public int partCount() {
    return parts;
  }

  @Override
  public long rowCount(int part) {
    return partRows;
  }

  @Override
  public PartReader open(int part, int[] columns, Reservation memory) {
    reads.add(IntStream.concat(IntStream.of(part), Arrays.stream(columns)).boxed().toList());
    BatchBuffer buffer =
        new BatchBuffer(memory, Arrays.stream(columns).mapToObj(types::get).toList(), READ_ROWS);
    mostOpenReaders.accumulateAndGet(openReaders.incrementAndGet(), Math::max);
    return new PartReader() {
      private int done;

      @Override
      public Batch next() {
        int count = Math.min(READ_ROWS, partRows - done);
        buffer.reset();
        for (int c = 0; c < columns.length; c++) {
          for (int row = 0; row < count; row++) {
            long position = (long) part * partRows + done + row;
            Values.set(buffer.column(c), row, cells.get(position, columns[c]));
          }
        }
        buffer.setRows(count);
        done += count;
        return count == 0 ? null : buffer.view();
      }

      @Override
      public void close() {
        buffer.close();
        openReaders.decrementAndGet();
      }
    };
  }
}

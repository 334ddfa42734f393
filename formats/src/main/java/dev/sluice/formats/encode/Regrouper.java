package dev.sluice.formats.encode;

import dev.sluice.formats.file.BatchWriter;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.io.IOException;
import java.util.List;

/** Gathers batches of any size into the large ones that a columnar file should have. */
public final class Regrouper implements BatchWriter {
  private static final long MOST_BYTES = 64 << 20;
  private static final int FIRST_CAPACITY = 1024;

  private final BatchWriter target;
  private final Reservation memory;
  private final List<Type> types;
  private final long heapBudget;
  private final int groupRows;
  private BatchBuffer rows;

  /** Groups have fewer than {@code mostRows} where rows are wide or memory is short. */
  public Regrouper(BatchWriter target, List<Field> fields, int mostRows, Reservation memory) {
    this.target = target;
    this.memory = memory;
    this.types = fields.stream().map(Field::type).toList();
    this.heapBudget = Math.min(MOST_BYTES, memory.queryShare() / 16);
    this.groupRows = (int) Math.min(mostRows, 1 + heapBudget / (9L * types.size() + 1));
    this.rows = new BatchBuffer(memory, types, Math.min(groupRows, FIRST_CAPACITY));
  }

  @Override
  public void write(Batch batch) throws IOException {
    if (batch.rows() > rows.room() && rows.rows() + rows.room() < groupRows) {
      grow();
    }
    for (int done = 0; done < batch.rows(); ) {
      int count = Math.min(batch.rows() - done, rows.room());
      rows.append(batch.slice(done, count));
      done += count;
      if (rows.rows() == groupRows || rows.heapBytes() >= heapBudget) {
        flush();
      }
    }
  }

  @Override
  public void finish() throws IOException {
    flush();
    target.finish();
  }

  private void grow() {
    BatchBuffer larger = new BatchBuffer(memory, types, groupRows);
    larger.append(rows.view());
    rows.close();
    rows = larger;
  }

  private void flush() throws IOException {
    if (rows.rows() > 0) {
      target.write(rows.view());
      rows.reset();
    }
  }
}

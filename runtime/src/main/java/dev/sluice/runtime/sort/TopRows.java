package dev.sluice.runtime.sort;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.ScratchBatch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One worker's input to a top-N, less the rows that it can tell are not among the first N. It keeps
 * up to 2N rows; then it sorts them and drops all after the Nth, which becomes the <em>bound</em>
 * that later rows must beat. Soon nearly every row is dropped on a look at its prefix.
 */
final class TopRows implements Consumer<Batch> {
  private final SortSetup setup;
  private final int wanted;
  private final Collector collector;
  private final ScratchBatch contenders;
  private final BatchBuffer kept;
  private @Nullable BatchBuffer bound;
  private long boundPrefix;
  private long[] prefixes = new long[1];
  private int[] selected = {};

  TopRows(SortSetup setup, int wanted, Collector collector) {
    this.setup = setup;
    this.wanted = wanted;
    this.collector = collector;
    this.contenders = new ScratchBatch(setup.memory(), setup.types());
    this.kept = new BatchBuffer(setup.memory(), setup.types(), 2 * wanted);
  }

  @Override
  public void accept(Batch input) {
    Batch rows = bound == null ? input : beating(bound.view(), input);
    if (rows.rows() >= wanted) {
      try (BatchBuffer first = firstOf(rows)) {
        keep(first.view());
      }
    } else if (rows.rows() > 0) {
      keep(rows);
    }
  }

  /** Passes on what is kept. */
  void flush() {
    if (kept.rows() > 0) {
      collector.accept(kept.view());
      kept.reset();
    }
  }

  private Batch beating(Batch last, Batch input) {
    if (selected.length < input.rows()) {
      selected = new int[input.rows()];
      prefixes = new long[input.rows()];
    }
    RowOrder order = setup.order();
    order.prefixes(input, prefixes);
    long limit = boundPrefix;
    int count = 0;
    for (int row = 0; row < input.rows(); row++) {
      if (prefixes[row] <= limit
          && (prefixes[row] < limit || order.compare(input, row, last, 0) < 0)) {
        selected[count++] = row;
      }
    }
    return count == 0 ? input.slice(0, 0) : contenders.take(count).gather(input, selected, count);
  }

  private void keep(Batch rows) {
    if (kept.room() < rows.rows()) {
      try (BatchBuffer first = firstOf(kept.view())) {
        kept.reset();
        kept.append(first.view());
      }
    }
    kept.append(rows);
    if (kept.heapBytes() > setup.store().workingBytes()) {
      flush();
    }
  }

  /** Copies the first N of at least as many rows, and tightens the bound to the last of them. */
  private BatchBuffer firstOf(Batch rows) {
    BatchBuffer first = setup.copy(rows, BatchSort.sort(rows, setup.order()), wanted);
    Batch last = first.view().slice(wanted - 1, 1);
    if (bound == null || setup.order().compare(last, 0, bound.view(), 0) < 0) {
      if (bound != null) {
        bound.close();
      }
      bound = BatchBuffer.copyOf(setup.memory(), last);
      setup.order().prefixes(last, prefixes);
      boundPrefix = prefixes[0];
    }
    return first;
  }
}

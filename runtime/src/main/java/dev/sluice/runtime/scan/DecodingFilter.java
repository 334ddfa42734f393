package dev.sluice.runtime.scan;

import dev.sluice.runtime.expr.Selector;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;

/** Decodes the selected rows of the columns that a condition reads, and asks its selector. */
final class DecodingFilter implements RowFilter {
  private final Selector selector;
  private final int[] columns;
  private final int[] passed;

  DecodingFilter(Selector selector, int[] columns, int capacity) {
    this.selector = selector;
    this.columns = columns;
    this.passed = new int[capacity];
  }

  @Override
  public void apply(Window window) {
    int count = window.selected();
    Vector[] vectors = new Vector[columns.length];
    for (int c = 0; c < vectors.length; c++) {
      vectors[c] = window.decode(columns[c]);
    }
    Batch input = new Batch(count, vectors);
    int[] rows = window.selection();
    if (window.isDense()) {
      window.keep(selector.select(input, rows, count));
      return;
    }
    window.listAll(passed, count);
    int kept = selector.select(input, passed, count);
    for (int i = 0; i < kept; i++) {
      rows[i] = rows[passed[i]];
    }
    window.keep(kept);
  }
}

package dev.sluice.runtime.scan;

import dev.sluice.runtime.expr.Selector;

/** Decodes the columns that a condition reads, a batch of selected rows at a time, and asks it. */
final class DecodingFilter implements RowFilter {
  private final Selector selector;
  private final int[] columns;

  DecodingFilter(Selector selector, int[] columns) {
    this.selector = selector;
    this.columns = columns;
  }

  @Override
  public void apply(ScanWindow window) {
    int[] rows = window.selection();
    int kept = 0;
    for (int from = 0; from < window.selected(); from += window.batchRows()) {
      int count = Math.min(window.batchRows(), window.selected() - from);
      int[] positions = window.positions(count);
      int passed = selector.select(window.decode(columns, from, count), positions, count);
      for (int i = 0; i < passed; i++) {
        rows[kept + i] = rows[from + positions[i]];
      }
      kept += passed;
    }
    window.keep(kept);
  }
}

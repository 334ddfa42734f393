package dev.sluice.runtime.scan;

/** One condition of a scan, as one worker evaluates it. */
interface RowFilter {
  /** Drops the selected rows that do not pass. Other rows raise no error. */
  void apply(ScanWindow window);
}

package dev.sluice.runtime.window;

import dev.sluice.runtime.bucket.OpenPage;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.sort.SortedRows;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the pages into the triggers that workers take. Mostly each page is one. But an incremental
 * function must read a whole frame before it can start, so a trigger then goes on until that is
 * small beside what it has done. A running frame over one partition is one trigger, whose batches
 * other workers take over; frames of 10,000 rows give triggers of 20,000.
 */
final class PageRanges {
  private static final long FREE_ROWS = 2L * SortedRows.MAX_PAGE_ROWS;

  private final WindowTask.Job job;
  private final List<Frames> frames;

  /** For each page, the rows of its first frame. */
  private final long[] warmUpRows;

  PageRanges(WindowTask.Job job) {
    this.job = job;
    frames =
        job.functions().stream()
            .map(WindowFunction::incrementalFrames)
            .filter(Objects::nonNull)
            .toList();
    warmUpRows = new long[job.rows().pageCount()];
  }

  /** The work that must come before {@link #firstPages}, if there is any. */
  @Nullable Phase measuring() {
    return warmUpRows.length > 1 && !frames.isEmpty()
        ? Phase.forEach(warmUpRows.length, (page, worker) -> measure(page))
        : null;
  }

  /** The first page of each trigger, and then the number of pages. */
  int[] firstPages() {
    SortedRows rows = job.rows();
    IntStream.Builder firstPages = IntStream.builder();
    long start = 0;
    for (int page = 0; page < warmUpRows.length; page++) {
      if (page == 0 || warmUpRows[page] <= Math.max(FREE_ROWS, (rows.start(page) - start) / 2)) {
        firstPages.add(page);
        start = rows.start(page);
      }
    }
    return firstPages.add(warmUpRows.length).build().toArray();
  }

  private void measure(int page) {
    try (OpenPage opened = job.rows().open(page);
        RowCursor cursor = new RowCursor(job.rows())) {
      Positions first = job.outline().locate(page, opened.rows()).slice(0, 1);
      for (Frames each : frames) {
        long size =
            each.locate(first, cursor).stream()
                .mapToLong(part -> part.to()[0] - part.from()[0])
                .sum();
        warmUpRows[page] = Math.max(warmUpRows[page], size);
      }
    }
  }
}

package dev.sluice.runtime.sort;

import dev.sluice.runtime.bucket.OpenPage;
import dev.sluice.runtime.bucket.Run;
import dev.sluice.runtime.error.CancelPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The result of a sort, in pages that may be in memory or on disk. Any thread may read them. */
public final class SortedRows {
  public static final int MAX_PAGE_ROWS = 1024;

  private record Page(Run run, int bucket) {}

  private final List<Page> pages = new ArrayList<>();
  private final long[] starts;

  /** A sorted partition: the first {@code pages} buckets of a run. */
  record Part(Run run, int pages) {}

  /** Strings the parts together, and numbers their rows from {@code firstRow}. */
  SortedRows(List<Part> parts, long firstRow) {
    starts = new long[parts.stream().mapToInt(Part::pages).sum() + 1];
    starts[0] = firstRow;
    for (Part part : parts) {
      for (int bucket = 0; bucket < part.pages; bucket++) {
        pages.add(new Page(part.run, bucket));
        starts[pages.size()] = starts[pages.size() - 1] + part.run.rows(bucket);
      }
    }
  }

  public int pageCount() {
    return pages.size();
  }

  /** The position of a page's first row. The page after the last starts where the rows end. */
  public long start(int page) {
    return starts[page];
  }

  /** The page that holds a position; for the end of the rows, the page after the last. */
  public int pageOf(long position) {
    int found = Arrays.binarySearch(starts, position);
    return found >= 0 ? found : -found - 2;
  }

  /** As {@link #pageOf(long)}, but at once if the guess is right. */
  public int pageOf(long position, int guess) {
    boolean right =
        guess < pages.size() && position >= starts[guess] && position < starts[guess + 1];
    return right ? guess : pageOf(position);
  }

  public OpenPage open(int page) {
    // One step may walk over all pages, as for the mode of a whole table.
    CancelPoint.check();
    return pages.get(page).run.open(pages.get(page).bucket);
  }
}

package dev.sluice.runtime.bucket;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.BatchSource;
import dev.sluice.runtime.spill.SpillFile;
import dev.sluice.runtime.vector.Batch;
import java.io.Reader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads pages of a spill file back, one to a trigger. */
public final class PageSource extends BatchSource {
  private final SpillFile file;
  private final List<SpillFile.Page> pages;
  private final Reservation memory;

  public PageSource(SpillFile file, List<SpillFile.Page> pages, Reservation memory, int batchRows) {
    super(pages.size(), batchRows);
    this.file = file;
    this.pages = pages;
    this.memory = memory;
  }

  @Override
  public Reader newReader() {
    return new Reader() {
      private SpillFile.@Nullable Loaded loaded;

      @Override
      public Batch read(int trigger) {
        close();
        loaded = file.read(pages.get(trigger), memory);
        return loaded.batch();
      }

      @Override
      public void close() {
        if (loaded != null) {
          loaded.close();
        }
      }
    };
  }
}

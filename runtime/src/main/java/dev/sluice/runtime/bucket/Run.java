package dev.sluice.runtime.bucket;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.spill.SpillFile;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of one batch, by bucket. Any number of threads may read them. */
public sealed interface Run extends AutoCloseable {
  int rows(int bucket);

  /** The rows of a bucket that has some. */
  OpenPage open(int bucket);

  @Override
  void close();

  /** Bucket {@code b} is the rows from {@code starts[b]} up to {@code starts[b + 1]}. */
  final class InMemory implements Run {
    private final BatchBuffer buffer;
    private final Batch all;
    private final int[] starts;

    InMemory(BatchBuffer buffer, int[] starts) {
      this.buffer = buffer;
      this.all = buffer.view();
      this.starts = starts;
    }

    @Override
    public int rows(int bucket) {
      return starts[bucket + 1] - starts[bucket];
    }

    @Override
    public OpenPage open(int bucket) {
      return new OpenPage(all.slice(starts[bucket], rows(bucket)), null);
    }

    @Override
    public void close() {
      buffer.close();
    }
  }

  /** A page for each bucket that has rows. */
  final class OnDisk implements Run {
    private final SpillFile file;
    private final SpillFile.@Nullable Page[] pages;
    private final Reservation memory;

    OnDisk(SpillFile file, SpillFile.@Nullable Page[] pages, Reservation memory) {
      this.file = file;
      this.pages = pages;
      this.memory = memory;
    }

    @Override
    public int rows(int bucket) {
      SpillFile.Page page = pages[bucket];
      return page == null ? 0 : page.rows();
    }

    @Override
    public OpenPage open(int bucket) {
      SpillFile.Loaded loaded = file.read(Objects.requireNonNull(pages[bucket]), memory);
      return new OpenPage(loaded.batch(), loaded.block());
    }

    /** The file goes when the query ends. */
    @Override
    public void close() {}
  }
}

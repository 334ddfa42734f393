package dev.sluice.runtime.bucket;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.vector.Batch;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of one bucket, valid until it is closed.
 *
 * @param loaded the memory that they were read into, if they came from disk
 */
public record OpenPage(Batch rows, @Nullable Block loaded) implements AutoCloseable {
  @Override
  public void close() {
    if (loaded != null) {
      loaded.close();
    }
  }
}

package dev.sluice.formats.file;

import dev.sluice.runtime.vector.Batch;
import java.io.IOException;

/** Writes rows in some format to a stream, which it neither owns nor closes. One thread uses it. */
public interface BatchWriter {
  void write(Batch batch) throws IOException;

  /** Writes whatever is still held back, and the end of the file. */
  void finish() throws IOException;
}

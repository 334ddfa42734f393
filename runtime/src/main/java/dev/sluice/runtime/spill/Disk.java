package dev.sluice.runtime.spill;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Where temporary files are made. Tests bring their own, to run out of space. */
public interface Disk {
  /** An open file, which any number of threads may use at once. Closing it deletes it. */
  interface File extends Closeable {
    /** Writes some of the bytes, and returns how many. */
    int write(ByteBuffer from, long position) throws IOException;

    /** Reads some bytes and returns how many, or -1 at the end. */
    int read(ByteBuffer to, long position) throws IOException;
  }

  File create() throws IOException;
}

package dev.sluice.formats.decode;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import org.jspecify.annotations.Nullable;

/** Native memory that is used again and again, and grows to the largest size asked of it. */
public final class ScratchMemory implements AutoCloseable {
  private final Reservation memory;
  private @Nullable Block block;

  public ScratchMemory(Reservation memory) {
    this.memory = memory;
  }

  /** The address of at least that many bytes. What was there before may be lost. */
  public long reserve(long bytes) {
    if (block == null || block.size() < bytes) {
      close();
      block = memory.allocate(Math.max(bytes, 8));
    }
    return block.address();
  }

  /** Copies bytes in, in place of what was there. */
  public Bytes load(byte[] bytes, int offset, int length) {
    long address = reserve(length);
    Memory.copy(bytes, offset, address, length);
    return new Bytes(address, length);
  }

  @Override
  public void close() {
    if (block != null) {
      block.close();
      block = null;
    }
  }
}

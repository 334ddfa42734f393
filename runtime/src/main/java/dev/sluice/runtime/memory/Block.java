package dev.sluice.runtime.memory;

import org.apache.arrow.memory.ArrowBuf;
import org.jspecify.annotations.Nullable;

/** An Arrow buffer on loan from the pool. It starts with arbitrary contents. */
public final class Block implements AutoCloseable {
  /** How many bytes past the end may be read, though not written. */
  public static final int SLACK = 16;

  private final Reservation owner;
  private final ArrowBuf buffer;
  private final long address;
  private final long size;

  // Guarded by the owner, which links its blocks in a list.
  boolean live = true;
  @Nullable Block previous;
  @Nullable Block next;

  Block(Reservation owner, ArrowBuf buffer, long size) {
    this.owner = owner;
    this.buffer = buffer;
    this.address = buffer.memoryAddress();
    this.size = size;
  }

  public long address() {
    return address;
  }

  public long size() {
    return size;
  }

  /** Fills the block with zeros and returns it. */
  public Block zeroed() {
    Memory.zero(address, size);
    return this;
  }

  /** Gives the block back before its reservation closes. Closing twice is harmless. */
  @Override
  public void close() {
    owner.free(this);
  }

  ArrowBuf buffer() {
    return buffer;
  }

  boolean covers(long start, long bytes, int slack) {
    return live && bytes > 0 && start >= address && start + bytes <= address + size + slack;
  }
}

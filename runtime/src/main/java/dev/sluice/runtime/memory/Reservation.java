package dev.sluice.runtime.memory;

import org.apache.arrow.memory.ArrowBuf;
import org.jspecify.annotations.Nullable;

/**
 * The memory of one named owner, such as an operator. Closing it frees every block that is still
 * out, so an owner that fails half-way leaks nothing. Any thread may use it.
 */
public final class Reservation implements AutoCloseable {
  private final MemoryPool pool;
  private final String name;
  private final boolean reclaimable;
  private volatile long bytes;
  private long peak;
  private @Nullable Block newest;
  private boolean closed;

  Reservation(MemoryPool pool, String name, boolean reclaimable) {
    this.pool = pool;
    this.name = name;
    this.reclaimable = reclaimable;
  }

  /** Takes a block, at the expense of the cache if need be, or fails with OUT_OF_MEMORY. */
  public Block allocate(long size) {
    ArrowBuf buffer = pool.take(size, reclaimable, name);
    Block block = new Block(this, buffer, size);
    assert Bounds.add(block);
    if (!link(block)) {
      block.close();
      throw new IllegalStateException(name + " is closed");
    }
    return block;
  }

  /**
   * Whether an operator that can spill may hold {@code extra} more bytes. Each may have half of
   * what all the others leave, so there is always room for the next one and for batches in flight.
   */
  public boolean mayGrowBy(long extra) {
    long own = bytes;
    return own + extra <= (pool.unreservedBytes() + own) / 2;
  }

  /** The limit of the whole pool, for sizing buffers. */
  public long poolLimit() {
    return pool.limit();
  }

  public String name() {
    return name;
  }

  public long bytes() {
    return bytes;
  }

  public synchronized long peakBytes() {
    return peak;
  }

  @Override
  public synchronized void close() {
    closed = true;
    while (newest != null) {
      free(newest);
    }
  }

  private synchronized boolean link(Block block) {
    block.next = newest;
    if (newest != null) {
      newest.previous = block;
    }
    newest = block;
    bytes += MemoryPool.sizeClass(block.size());
    peak = Math.max(peak, bytes);
    return !closed;
  }

  synchronized void free(Block block) {
    if (!block.live) {
      return;
    }
    block.live = false;
    assert Bounds.remove(block);
    if (block.next != null) {
      block.next.previous = block.previous;
    }
    if (block.previous != null) {
      block.previous.next = block.next;
    } else {
      newest = block.next;
    }
    block.previous = null;
    block.next = null;
    bytes -= MemoryPool.sizeClass(block.size());
    pool.giveBack(block.buffer(), block.size(), reclaimable);
  }
}

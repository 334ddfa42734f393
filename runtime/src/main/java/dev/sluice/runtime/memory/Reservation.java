package dev.sluice.runtime.memory;

import dev.sluice.runtime.error.SluiceException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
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
  private final @Nullable Reservation whole;
  private final Set<Reservation> parts = ConcurrentHashMap.newKeySet();
  private final AtomicLong bytes = new AtomicLong();
  private final AtomicLong peak = new AtomicLong();
  private final AtomicLong onJavaHeap = new AtomicLong();
  private volatile long claimed;
  private @Nullable Block newest;
  private boolean closed;

  Reservation(MemoryPool pool, String name, boolean reclaimable, @Nullable Reservation whole) {
    this.whole = whole;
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
   * Counts objects on the Java heap that grow with the data, until {@link #refund} or the close.
   * Fails as {@link #allocate} does.
   */
  public void charge(long javaBytes) {
    pool.count(javaBytes, reclaimable, name);
    onJavaHeap.addAndGet(javaBytes);
    count(javaBytes);
  }

  public void refund(long javaBytes) {
    charge(-javaBytes);
  }

  /** A new part with only a {@link #charge}, which closing it refunds. */
  public Reservation charged(long javaBytes) {
    Reservation part = newPart();
    try {
      part.charge(javaBytes);
      return part;
    } catch (SluiceException e) {
      part.close();
      throw e;
    }
  }

  /** A part of this reservation that can be closed by itself, and is closed with it otherwise. */
  public Reservation newPart() {
    Reservation part = new Reservation(pool, name, reclaimable, this);
    parts.add(part);
    return part;
  }

  /**
   * How many more bytes an operator that can spill may hold. A quarter of the limit is kept for
   * what cannot spill, and up to a half if there are many queries. Each operator may have half of
   * what the others leave of the rest, so there is always room for the next. A small share is
   * granted even beyond that, and even if all is claimed: the claims of many scans can add up to
   * more than the limit, and a build of a few rows that spills takes its whole probe side with it.
   */
  public long allowance() {
    long own = bytes();
    long available = pool.unreservedBytes() + own + unmetClaim();
    long share = pool.queryShare();
    long kept = pool.limit() / 2 - share / 4;
    long spare = Math.max(available / 2, (pool.freeBytes() + own) / 16);
    long small = Math.min(Math.min(pool.limit() / 32, share / 16), spare);
    return Math.max(small, (available - kept) / 2) - own;
  }

  /**
   * Announces that many more bytes, so that no other operator counts on them while they are being
   * allocated. The claim stands until the next one, {@link #dropClaim} or the close.
   */
  public void claim(long extra) {
    claimed = bytes() + extra;
    pool.claimants().add(this);
  }

  public void dropClaim() {
    claimed = 0;
    pool.claimants().remove(this);
  }

  /** Whether that many more bytes are within the {@link #allowance}. */
  public boolean mayGrowBy(long extra) {
    return extra <= allowance();
  }

  /** What to size buffers by that cannot spill. It changes as queries start and end. */
  public long queryShare() {
    return pool.queryShare();
  }

  /** The limit of the whole pool. */
  public long poolLimit() {
    return pool.limit();
  }

  public String name() {
    return name;
  }

  public long bytes() {
    return bytes.get();
  }

  public long peakBytes() {
    return peak.get();
  }

  @Override
  public synchronized void close() {
    closed = true;
    dropClaim();
    parts.forEach(Reservation::close);
    if (whole != null) {
      whole.parts.remove(this);
    }
    while (newest != null) {
      free(newest);
    }
    if (onJavaHeap.get() > 0) {
      refund(onJavaHeap.get());
    }
  }

  long unmetClaim() {
    return Math.max(0, claimed - bytes());
  }

  private synchronized boolean link(Block block) {
    block.next = newest;
    if (newest != null) {
      newest.previous = block;
    }
    newest = block;
    count(MemoryPool.sizeClass(block.size()));
    return !closed;
  }

  private void count(long change) {
    peak.accumulateAndGet(bytes.addAndGet(change), Math::max);
    if (whole != null) {
      whole.count(change);
    }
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
    count(-MemoryPool.sizeClass(block.size()));
    pool.giveBack(block.buffer(), block.size(), reclaimable);
  }
}

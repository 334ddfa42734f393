package dev.sluice.runtime.memory;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.memory.unsafe.UnsafeAllocationManager;
import org.jspecify.annotations.Nullable;

/**
 * All native memory of one engine, under one limit.
 *
 * <p>Freed buffers wait in lists by size for the next query, because a fresh page costs more to
 * fault in than to fill. Under pressure the idle buffers go first, then the cache.
 */
public final class MemoryPool implements AutoCloseable {
  /** Frees reclaimable memory on demand. Called by any thread, outside the pool's lock. */
  public interface Reclaimer {
    /** Tries to free that many bytes; false if nothing more can be freed. */
    boolean reclaim(long bytes);

    /** The reclaimable memory that is in use, and cannot be freed just now. */
    default long pinnedBytes() {
      return 0;
    }
  }

  private static final long SMALLEST_CLASS = 64;

  /**
   * A column of a batch of the usual size. It gets a gap after it: a core prefetches past the end
   * of what it reads, and would take from another core the start of the buffer that it is writing.
   */
  private static final long VECTOR_BYTES = 8 * 1024;

  private static final long MAX_IDLE_BYTES = 1L << 30;

  private final long limit;
  private final BufferAllocator allocator =
      new RootAllocator(
          RootAllocator.configBuilder()
              .allocationManagerFactory(UnsafeAllocationManager.FACTORY)
              .roundingPolicy(size -> size)
              .build());
  private final TreeMap<Long, ArrayDeque<ArrowBuf>> idle = new TreeMap<>();
  private long idleBytes;
  private volatile long reservedBytes;
  private volatile long reclaimableBytes;
  private long peakBytes;
  private volatile Reclaimer reclaimer = bytes -> false;
  private volatile Consumer<String> observer = owner -> {};
  private volatile IntSupplier queries = () -> 1;

  /** The reservations that have announced memory which they are about to allocate. */
  private final Set<Reservation> claimants = ConcurrentHashMap.newKeySet();

  private boolean closed;

  public MemoryPool(long limit) {
    this.limit = limit;
  }

  /** Memory that its owner needs until it says otherwise. */
  public Reservation reserve(String name) {
    return new Reservation(this, name, false, null);
  }

  /** Memory that the {@link Reclaimer} gives up when queries need it. */
  public Reservation reserveReclaimable(String name) {
    return new Reservation(this, name, true, null);
  }

  public void setReclaimer(Reclaimer reclaimer) {
    this.reclaimer = reclaimer;
  }

  /** Says how to learn the number of open queries, among which {@link #queryShare} divides. */
  public void shareAmong(IntSupplier queries) {
    this.queries = queries;
  }

  /** Tells the observer the owner of each allocation first. It may throw, to inject a fault. */
  public void observeAllocations(Consumer<String> observer) {
    this.observer = observer;
  }

  public long limit() {
    return limit;
  }

  /** What queries and in-memory tables hold. */
  public long reservedBytes() {
    return reservedBytes;
  }

  /** What the cache holds. */
  public long reclaimableBytes() {
    return reclaimableBytes;
  }

  /** What queries could still get, if the cache gave up what it can. */
  long freeBytes() {
    return limit - reservedBytes - reclaimer.pinnedBytes();
  }

  /** What would be left of the {@link #freeBytes} if all claims were met. It may be negative. */
  public long unreservedBytes() {
    long bytes = freeBytes();
    for (Reservation claimant : claimants) {
      bytes -= claimant.unmetClaim();
    }
    return bytes;
  }

  /** An equal part of the limit for each query that is open now. */
  public long queryShare() {
    return limit / Math.max(1, queries.getAsInt());
  }

  /** The most that queries and the cache have held together. */
  public synchronized long peakBytes() {
    return peakBytes;
  }

  /** Frees the idle buffers; any that are still out are freed as they come back. */
  @Override
  public synchronized void close() {
    closed = true;
    dropIdle(idleBytes);
  }

  Set<Reservation> claimants() {
    return claimants;
  }

  /** Rounds up to one of four sizes between two powers of two, which wastes a fifth at most. */
  static long sizeClass(long size) {
    if (size == VECTOR_BYTES) {
      return VECTOR_BYTES + VECTOR_BYTES / 4;
    }
    long step = Math.max(SMALLEST_CLASS, Long.highestOneBit(size) / 4);
    return Math.max(SMALLEST_CLASS, (size + step - 1) & -step);
  }

  ArrowBuf take(long size, boolean reclaimable, String owner) {
    if (size < 0) {
      throw new IllegalArgumentException(owner + " asked for " + size + " bytes");
    }
    observer.accept(owner);
    if (size > limit) {
      throw exhausted(owner, size);
    }
    long bytes = sizeClass(size);
    admit(bytes, size, reclaimable, owner);
    ArrowBuf recycled = recycle(bytes);
    if (recycled != null) {
      return recycled;
    }
    try {
      return allocator.buffer(bytes + Block.SLACK);
    } catch (OutOfMemoryException | OutOfMemoryError e) {
      charge(-bytes, reclaimable);
      throw new SluiceException(
          ErrorCode.OUT_OF_MEMORY,
          "Out of memory: the system refused %,d bytes for %s".formatted(size, owner),
          e);
    }
  }

  /** Counts memory that is not the pool's, or with a negative number no longer does. */
  void count(long bytes, boolean reclaimable, String owner) {
    admit(bytes, bytes, reclaimable, owner);
    synchronized (this) {
      dropIdle(reservedBytes + reclaimableBytes + idleBytes - limit);
    }
  }

  synchronized void giveBack(ArrowBuf buffer, long size, boolean reclaimable) {
    long bytes = sizeClass(size);
    charge(-bytes, reclaimable);
    if (closed || idleBytes + bytes > Math.min(MAX_IDLE_BYTES, limit / 4)) {
      buffer.close();
    } else {
      idle.computeIfAbsent(bytes, key -> new ArrayDeque<>()).push(buffer);
      idleBytes += bytes;
    }
  }

  private void admit(long bytes, long asked, boolean reclaimable, String owner) {
    while (!charge(bytes, reclaimable)) {
      if (!reclaimer.reclaim(reservedBytes + reclaimableBytes + bytes - limit)) {
        throw exhausted(owner, asked);
      }
    }
  }

  private synchronized boolean charge(long bytes, boolean reclaimable) {
    long total = reservedBytes + reclaimableBytes + bytes;
    if (total > limit) {
      return false;
    }
    if (reclaimable) {
      reclaimableBytes += bytes;
    } else {
      reservedBytes += bytes;
    }
    peakBytes = Math.max(peakBytes, total);
    return true;
  }

  /** An idle buffer of that size, or null after making room for a new one. */
  private synchronized @Nullable ArrowBuf recycle(long bytes) {
    ArrayDeque<ArrowBuf> list = idle.get(bytes);
    if (list != null && !list.isEmpty()) {
      idleBytes -= bytes;
      return list.pop();
    }
    dropIdle(reservedBytes + reclaimableBytes + idleBytes - limit);
    return null;
  }

  private void dropIdle(long bytes) {
    long target = idleBytes - bytes;
    while (idleBytes > target && !idle.isEmpty()) {
      Map.Entry<Long, ArrayDeque<ArrowBuf>> largest = idle.lastEntry();
      if (largest.getValue().isEmpty()) {
        idle.remove(largest.getKey());
      } else {
        largest.getValue().removeLast().close();
        idleBytes -= largest.getKey();
      }
    }
  }

  private SluiceException exhausted(String owner, long size) {
    return new SluiceException(
        ErrorCode.OUT_OF_MEMORY,
        "Out of memory: %s needs %,d more bytes, and %,d of the memoryLimit of %,d are in use"
            .formatted(owner, size, reservedBytes + reclaimableBytes, limit));
  }
}

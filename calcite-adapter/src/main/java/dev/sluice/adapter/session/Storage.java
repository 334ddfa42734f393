package dev.sluice.adapter.session;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.Table;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The memory of one in-memory table. The table and each query that reads it hold it, so a table can
 * be dropped while a result is still being read.
 */
final class Storage {
  private final SharedEngine owner;
  private final Reservation memory;
  private final AtomicInteger users = new AtomicInteger(1);

  Storage(SharedEngine owner, String table) {
    this.memory = owner.engine().memory().reserve("Table " + table);
    this.owner = owner.retain();
  }

  Reservation memory() {
    return memory;
  }

  /** Drops what the engine knows of a version of the table that will not be read again. */
  void forget(Table version) {
    owner.engine().forget(version);
  }

  void retain() {
    users.incrementAndGet();
  }

  void release() {
    if (users.decrementAndGet() == 0) {
      memory.close();
      owner.release();
    }
  }
}

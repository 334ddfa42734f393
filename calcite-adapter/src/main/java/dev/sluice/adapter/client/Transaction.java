package dev.sluice.adapter.client;

import dev.sluice.runtime.error.SluiceException;

/**
 * What a client takes for a transaction. There are none: each statement takes effect at once. Pools
 * and libraries start them all the same, so that is allowed, and only a rollback that would have
 * something to undo fails.
 */
public final class Transaction {
  private boolean autoCommit = true;
  private boolean changed;

  public synchronized boolean autoCommit() {
    return autoCommit;
  }

  public synchronized void setAutoCommit(boolean autoCommit) {
    changed &= !autoCommit && !this.autoCommit;
    this.autoCommit = autoCommit;
  }

  public synchronized void noteChange() {
    changed |= !autoCommit;
  }

  /** A change by a client that may have turned auto-commit off, and not said so yet. */
  public synchronized void noteChangeInAnyMode() {
    changed = true;
  }

  public synchronized void commit() {
    changed = false;
  }

  public synchronized void rollback() {
    if (changed) {
      changed = false;
      throw SluiceException.unsupported(
          "rollback; the statements since the last commit have taken effect");
    }
  }
}

package dev.sluice.cli.server;

import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.client.CatalogListings;
import dev.sluice.adapter.client.Listing;
import dev.sluice.adapter.client.LocalBackend;
import dev.sluice.adapter.client.Transaction;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.adapter.session.Session;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One connection: a session and its statements, whose ids mean nothing to any other connection. */
final class Client implements AutoCloseable {
  private final Backend backend;
  private final ServerOptions.Limits limits;
  private final Semaphore working;
  private final QueryLog log;
  private final DriverKind driver;
  private final int firstId;
  private final Transaction transaction = new Transaction();
  private final Map<Integer, ServedStatement> statements = new ConcurrentHashMap<>();
  private final Set<Cancellation> planning = ConcurrentHashMap.newKeySet();
  private final AtomicInteger waiting = new AtomicInteger();
  private volatile long lastSeen = System.nanoTime();
  private int lastId;

  Client(
      Session session,
      ServerOptions.Limits limits,
      Semaphore working,
      QueryLog log,
      DriverKind driver,
      int firstId) {
    Backend local = new LocalBackend(session);
    this.backend =
        driver == DriverKind.SLUICE_FIRST_REVISION ? new FirstRevisionBackend(local) : local;
    this.limits = limits;
    this.working = working;
    this.log = log;
    this.driver = driver;
    this.firstId = firstId;
    this.lastId = firstId - 1;
  }

  Backend backend() {
    return backend;
  }

  Transaction transaction() {
    return transaction;
  }

  Prepared prepare(String sql) {
    return plan(cancellation -> backend.prepare(sql, cancellation));
  }

  Listing list(Function<CatalogListings, Listing> question) {
    return plan(cancellation -> question.apply(new CatalogListings(backend, cancellation)));
  }

  /** Does work that is no statement's, but that the time limit and a stop must reach as well. */
  <T> T plan(Function<Cancellation, T> action) {
    Cancellation cancellation = new Cancellation(limits.queryTimeout());
    planning.add(cancellation);
    try {
      return work(() -> action.apply(cancellation));
    } finally {
      planning.remove(cancellation);
    }
  }

  synchronized int newStatement(@Nullable Prepared prepared, long maxRows) {
    if (statements.size() >= ServerOptions.Limits.STATEMENTS_PER_CONNECTION) {
      throw new SluiceException(
          ErrorCode.LIMIT_EXCEEDED,
          "A connection may have " + statements.size() + " statements open; close some");
    }
    statements.put(
        ++lastId, new ServedStatement(backend, prepared, maxRows, limits.queryTimeout(), log));
    return lastId;
  }

  ServedStatement statement(int id) {
    ServedStatement statement = statements.get(id);
    if (statement == null) {
      String reason = predates(id) ? "; it was lost when the connection was opened anew" : "";
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "This connection has no statement " + id + reason);
    }
    return statement;
  }

  /** Whether a statement is from an earlier connection of the same id. */
  synchronized boolean predates(int id) {
    return firstId > 1 && (id < firstId || id > lastId);
  }

  void release(int id) {
    ServedStatement statement = statements.remove(id);
    if (statement != null) {
      statement.close();
    }
  }

  /** Does something that may take long. Only so many may, which leaves threads for a cancel. */
  <T> T work(Supplier<T> action) {
    if (!working.tryAcquire()) {
      throw new SluiceException(ErrorCode.LIMIT_EXCEEDED, "The server is busy; try again later");
    }
    waiting.incrementAndGet();
    try {
      return action.get();
    } finally {
      touch();
      waiting.decrementAndGet();
      working.release();
    }
  }

  void touch() {
    lastSeen = System.nanoTime();
  }

  boolean isAbandoned() {
    boolean excused = !driver.pings() && waiting.get() > 0;
    return !excused && System.nanoTime() - lastSeen > limits.idleTimeout().toNanos();
  }

  /** Stops all its work, without waiting for any to end. */
  void cancel() {
    planning.forEach(Cancellation::cancel);
    statements.values().forEach(ServedStatement::cancel);
  }

  @Override
  public void close() {
    cancel();
    try (backend) {
      statements.keySet().forEach(this::release);
    }
  }
}

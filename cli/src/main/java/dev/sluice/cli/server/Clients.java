package dev.sluice.cli.server;

import dev.sluice.adapter.session.Session;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** The open connections. Any thread may use them. */
final class Clients implements AutoCloseable {
  private static final int MAX_ID_LENGTH = 200;

  /** A client picks its own id; with the user beside it, nobody can name another user's. */
  private record Key(String user, String id) {}

  private final ServerOptions options;
  private final QueryLog log;
  private final Semaphore working;
  private final Map<Key, Client> open = new ConcurrentHashMap<>();
  private long opened;
  private boolean closed;

  Clients(ServerOptions options, QueryLog log) {
    this.options = options;
    this.log = log;
    this.working = new Semaphore(options.limits().workingRequests());
  }

  ServerOptions.Limits limits() {
    return options.limits();
  }

  /**
   * Opens a connection with the settings that its client asks for. They pass the same check as SET
   * does, so none can load a class or raise a limit.
   *
   * @param pings whether the client shows that it lives even while it waits for an answer
   */
  synchronized void open(
      String user, @Nullable String id, Map<String, String> settings, boolean pings) {
    if (closed) {
      throw new SluiceException(ErrorCode.CANNOT_CONNECT, "The server is shutting down");
    }
    if (id == null
        || id.isEmpty()
        || id.length() > MAX_ID_LENGTH
        || open.containsKey(new Key(user, id))) {
      throw new SluiceException(
          ErrorCode.CANNOT_CONNECT, "A connection needs a new, random connectionId");
    }
    if (open.size() >= limits().connections()) {
      throw new SluiceException(
          ErrorCode.LIMIT_EXCEEDED,
          "The server is at its limit of " + limits().connections() + " connections");
    }
    Session session = Session.open(options.folder(), options.settings(), options.access(), user);
    try {
      settings.forEach(session::set);
    } catch (RuntimeException e) {
      session.close();
      throw e;
    }
    open.put(
        new Key(user, id), new Client(session, limits(), working, log.of(user, ++opened), pings));
  }

  Client get(String user, String id) {
    Client client = open.get(new Key(user, id));
    if (client == null) {
      throw new SluiceException(
          ErrorCode.CANNOT_CONNECT, "The connection is closed, or was idle for too long");
    }
    client.touch();
    return client;
  }

  void close(String user, String id) {
    close(new Key(user, id));
  }

  void closeAbandoned() {
    open.forEach(
        (key, client) -> {
          if (client.isAbandoned()) {
            close(key);
          }
        });
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    open.keySet().forEach(this::close);
  }

  private void close(Key key) {
    Client client = open.remove(key);
    if (client != null) {
      client.close();
    }
  }
}

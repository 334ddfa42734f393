package dev.sluice.cli.server;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.sluice.adapter.session.Session;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The open connections. Any thread may use them. */
final class Clients implements AutoCloseable {
  private static final int MAX_ID_LENGTH = 200;
  private static final int MAX_MISSED = 10_000;

  /** A client picks its own id; with the user beside it, nobody can name another user's. */
  private record Key(String user, String id) {}

  /** The failure of a request whose connection is not open. */
  static final class Missing extends SluiceException {
    private static final long serialVersionUID = 1;

    Missing() {
      super(ErrorCode.CANNOT_CONNECT, "The connection is closed, or was idle for too long");
    }
  }

  private final ServerOptions options;
  private final QueryLog log;
  private final Semaphore working;
  private final Map<Key, Client> open = new ConcurrentHashMap<>();

  /** The connections that were lately asked for in vain, and that a driver may open again. */
  private final Cache<Key, Boolean> missed =
      CacheBuilder.newBuilder().maximumSize(MAX_MISSED).build();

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
   */
  synchronized void open(
      String user, @Nullable String id, Map<String, String> settings, DriverKind driver) {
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
    Key key = new Key(user, id);
    // A driver that reconnects still holds its old statements, whose ids must not name new ones.
    int firstId =
        missed.getIfPresent(key) == null
            ? 1
            : ThreadLocalRandom.current().nextInt(1 << 28, 1 << 30);
    open.put(key, new Client(session, limits(), working, log.of(user, ++opened), driver, firstId));
  }

  @Nullable Client find(String user, String id) {
    return open.get(new Key(user, id));
  }

  Client get(String user, String id) {
    Client client = find(user, id);
    if (client == null) {
      if (String.valueOf(id).length() <= MAX_ID_LENGTH) {
        missed.put(new Key(user, id), true);
      }
      throw new Missing();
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
    open.values().forEach(Client::cancel);
    open.keySet().forEach(this::close);
  }

  private void close(Key key) {
    Client client = open.remove(key);
    if (client != null) {
      client.close();
    }
  }
}

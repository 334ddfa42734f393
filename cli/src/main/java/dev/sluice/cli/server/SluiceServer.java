package dev.sluice.cli.server;

import dev.sluice.adapter.session.Clustering;
import dev.sluice.adapter.session.Session;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.net.Inet6Address;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.ConnectionLimit;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.server.handler.StatisticsHandler;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** A running server. */
public final class SluiceServer implements AutoCloseable {
  /**
   * Threads beyond those that may wait for queries or logins: for Jetty itself, pings and cancels.
   */
  private static final int SPARE_THREADS = 64;

  /** A client that finds this queue full hears nothing, and tries again only after a second. */
  private static final int ACCEPT_QUEUE = 1024;

  private static final int SWEEPS_PER_IDLE_TIMEOUT = 8;
  private static final Duration TIME_FOR_LAST_ANSWERS = Duration.ofSeconds(2);

  private final ServerOptions options;

  /** Keeps the workers and the cache alive between clients. */
  private final Session session;

  final @Nullable Logins logins;
  final Clients clients;
  private final Server jetty;
  private final ServerConnector connector;
  private final ScheduledExecutorService sweeper =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "sluice-sweeper"));

  private volatile Runnable leaveCluster = () -> {};

  private SluiceServer(ServerOptions options, Consumer<String> logLines) {
    QueryLog log = new QueryLog(logLines, "");
    Users users = options.users();
    this.logins = users == null ? null : new Logins(users::accepts);
    int threads =
        options.limits().workingRequests()
            + (users == null ? 0 : Logins.MAX_WAITING)
            + SPARE_THREADS;
    this.options = options;
    this.jetty = new Server(new QueuedThreadPool(threads));
    this.connector = connector(jetty, options);
    this.session = Session.open(options.folder(), options.settings(), options.access());
    this.clients = new Clients(options, log);
    ErrorHandler errors = new ErrorHandler();
    errors.setShowStacks(false);
    // Jetty waits at a stop only for the requests that this handler counts.
    StatisticsHandler counted = new StatisticsHandler();
    counted.setHandler(new Gate(options, logins, clients, log));
    jetty.addConnector(connector);
    jetty.addBean(new ConnectionLimit(2 * threads, jetty));
    jetty.setErrorHandler(errors);
    jetty.setHandler(counted);
    jetty.setStopTimeout(TIME_FOR_LAST_ANSWERS.toMillis());
  }

  /**
   * Starts a server, which is ready when this returns. Any thread may be given a line to log.
   *
   * @param cluster the cluster to join first, if any
   */
  public static SluiceServer start(
      ServerOptions options, Clustering.@Nullable Options cluster, Consumer<String> logLines) {
    SluiceServer server = new SluiceServer(options, logLines);
    try {
      if (cluster != null) {
        server.leaveCluster = Clustering.find().join(server.session, cluster);
      }
      server.jetty.start();
    } catch (SluiceException e) {
      server.close();
      throw e;
    } catch (Exception e) {
      server.close();
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new SluiceException(
          ErrorCode.IO, "Cannot listen on port " + options.port() + ": " + cause.getMessage(), e);
    }
    long interval =
        Math.max(1, options.limits().idleTimeout().toMillis() / SWEEPS_PER_IDLE_TIMEOUT);
    server.sweeper.scheduleWithFixedDelay(
        server.clients::closeAbandoned, interval, interval, TimeUnit.MILLISECONDS);
    return server;
  }

  public String jdbcUrl() {
    return "jdbc:sluice://" + authority() + (options.keyStore() == null ? "" : ";tls=true");
  }

  public String httpUrl() {
    return (options.keyStore() == null ? "http://" : "https://") + authority();
  }

  /** Waits until another thread has closed the server. */
  public void awaitClose() {
    try {
      jetty.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Cancels the running queries, lets their clients hear of it, and frees everything. */
  @Override
  public void close() {
    try (session) {
      sweeper.shutdownNow();
      clients.close();
      leaveCluster.run();
      jetty.stop();
    } catch (TimeoutException e) {
      // Jetty has stopped all the same; a client was too slow for its last answer.
    } catch (Exception e) {
      throw new SluiceException(ErrorCode.IO, "The server did not stop cleanly: " + e, e);
    }
  }

  private String authority() {
    String host = options.host().getHostAddress();
    return (options.host() instanceof Inet6Address ? "[" + host + "]" : host)
        + ":"
        + connector.getLocalPort();
  }

  private static ServerConnector connector(Server jetty, ServerOptions options) {
    HttpConfiguration configuration = new HttpConfiguration();
    configuration.setSendServerVersion(false);
    HttpConnectionFactory http = new HttpConnectionFactory(configuration);
    ServerOptions.KeyStoreFile keyStore = options.keyStore();
    ServerConnector connector =
        new ServerConnector(
            jetty,
            1,
            1,
            keyStore == null
                ? new ConnectionFactory[] {http}
                : AbstractConnectionFactory.getFactories(tls(keyStore), http));
    connector.setHost(options.host().getHostAddress());
    connector.setPort(options.port());
    connector.setAcceptQueueSize(ACCEPT_QUEUE);
    return connector;
  }

  private static SslContextFactory tls(ServerOptions.KeyStoreFile keyStore) {
    SslContextFactory tls = new SslContextFactory.Server();
    try {
      tls.setKeyStore(
          KeyStore.getInstance(keyStore.file().toFile(), keyStore.password().toCharArray()));
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "Cannot read the key store " + keyStore + ": " + e.getMessage(),
          e);
    }
    tls.setKeyStorePassword(keyStore.password());
    return tls;
  }
}

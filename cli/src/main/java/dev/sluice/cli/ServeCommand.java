package dev.sluice.cli;

import dev.sluice.adapter.session.Access;
import dev.sluice.cli.output.Console;
import dev.sluice.cli.server.ServerOptions;
import dev.sluice.cli.server.SluiceServer;
import dev.sluice.cli.server.Users;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs a server until a signal stops it. */
@Command(
    name = "serve",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Serves a folder to JDBC and Avatica clients.")
final class ServeCommand implements Runnable {
  private static final int MAX_PORT = 65_535;
  private static final int MAX_CONNECTIONS = 10_000;

  @Parameters(paramLabel = "DIR", description = "The folder. Clients can read no file outside it.")
  private Path folder = Path.of("");

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "Default ${DEFAULT-VALUE}; 0 picks a free one.")
  private int port = 8765;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      defaultValue = "127.0.0.1",
      description = "Default ${DEFAULT-VALUE}. Any but a loopback address needs --users.")
  private InetAddress host = InetAddress.getLoopbackAddress();

  @Option(
      names = "--users",
      paramLabel = "FILE",
      description = "Who may connect: lines made by 'sluice password'.")
  private @Nullable Path users;

  @Option(
      names = "--keystore",
      paramLabel = "FILE",
      description =
          "Serve TLS with this PKCS #12 file, whose password is in SLUICE_KEYSTORE_PASSWORD.")
  private @Nullable Path keyStore;

  @Option(names = "--allow-writes", description = "Let COPY write files inside DIR.")
  private boolean allowWrites;

  @Option(names = "--max-connections", paramLabel = "N", description = "Default ${DEFAULT-VALUE}.")
  private int maxConnections = 100;

  @Option(
      names = "--query-timeout",
      paramLabel = "SECONDS",
      description = "The longest that a query may take. Default ${DEFAULT-VALUE}.")
  private int queryTimeout = 3600;

  @Option(
      names = "--idle-timeout",
      paramLabel = "SECONDS",
      description = "Drop a client that is silent for this long. Default ${DEFAULT-VALUE}.")
  private int idleTimeout = 300;

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Mixin private CommonOptions options = new CommonOptions();

  private final Console console;

  ServeCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    SluiceServer server =
        SluiceServer.start(serverOptions(), cluster.at(host), console.err()::println);
    if (!host.isLoopbackAddress() && keyStore == null) {
      console
          .err()
          .println(
              "Warning: without --keystore, passwords and rows cross the network as plain text");
    }
    Interruption.during(
        server::close,
        () -> {
          console.println(
              "Sluice is ready at " + server.jdbcUrl() + " (Avatica: " + server.httpUrl() + " )");
          server.awaitClose();
        });
  }

  private ServerOptions serverOptions() {
    String password = System.getenv().getOrDefault("SLUICE_KEYSTORE_PASSWORD", "");
    return new ServerOptions(
        folder,
        options.address("").settings(),
        allowWrites ? Access.CONFINED_WRITABLE : Access.CONFINED,
        host,
        CommonOptions.within("--port", port, 0, MAX_PORT),
        users == null ? null : Users.read(users),
        keyStore == null ? null : new ServerOptions.KeyStoreFile(keyStore, password),
        new ServerOptions.Limits(
            CommonOptions.within("--max-connections", maxConnections, 1, MAX_CONNECTIONS),
            Duration.ofSeconds(
                CommonOptions.within("--query-timeout", queryTimeout, 1, Integer.MAX_VALUE)),
            Duration.ofSeconds(
                CommonOptions.within("--idle-timeout", idleTimeout, 1, Integer.MAX_VALUE))));
  }
}

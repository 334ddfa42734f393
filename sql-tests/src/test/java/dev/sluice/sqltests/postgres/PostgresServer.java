package dev.sluice.sqltests.postgres;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A PostgreSQL server of its own, on loopback, in a temporary folder that goes when it stops. Its
 * driver is on the class path only in the Maven profile {@code postgres}.
 */
public final class PostgresServer implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final Path DEBIAN_VERSIONS = Path.of("/usr/lib/postgresql");

  /** PostgreSQL refuses to run as root, so root runs it as this user. */
  private static final String UNPRIVILEGED = "nobody";

  private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

  private final Path programs = findPrograms();
  private final Path folder = Files.createTempDirectory("sluice-postgres");
  private final String password = UUID.randomUUID().toString();
  private final int port = freePort();
  private final Thread stopAtExit = new Thread(this::stop);

  public PostgresServer() throws IOException {
    Runtime.getRuntime().addShutdownHook(stopAtExit);
    Path passwordFile = Files.writeString(folder.resolve("password"), password);
    if (IS_ROOT) {
      var user =
          folder
              .getFileSystem()
              .getUserPrincipalLookupService()
              .lookupPrincipalByName(UNPRIVILEGED);
      Files.setOwner(folder, user);
      Files.setOwner(passwordFile, user);
    }
    // Text sorts by code point, as in Sluice, and letters beyond ASCII have a case.
    run(
        "initdb",
        "--username=sluice --pwfile=password --auth=scram-sha-256 --no-sync --encoding=UTF8"
            + " --locale=C --lc-ctype=C.UTF-8");
    Files.writeString(
        folder.resolve("data/postgresql.conf"),
        """
        listen_addresses = '%s'
        port = %d
        unix_socket_directories = ''
        fsync = off
        jit = off
        log_min_messages = fatal
        """
            .formatted(HOST, port),
        StandardOpenOption.APPEND);
    run("pg_ctl", "start --wait --log=server.log");
  }

  /** A session in UTC. */
  public Connection connect() throws SQLException {
    Connection connection =
        DriverManager.getConnection(
            "jdbc:postgresql://%s:%d/postgres".formatted(HOST, port), "sluice", password);
    try (Statement statement = connection.createStatement()) {
      statement.execute("SET TIME ZONE 'UTC'");
    }
    return connection;
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(stopAtExit);
    stop();
  }

  private void stop() {
    try {
      if (Files.exists(folder.resolve("data/postmaster.pid"))) {
        run("pg_ctl", "stop --wait --mode=immediate");
      }
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void run(String program, String arguments) throws IOException {
    List<String> command =
        new ArrayList<>(IS_ROOT ? List.of("runuser", "-u", UNPRIVILEGED, "--") : List.of());
    command.addAll(List.of(programs.resolve(program).toString(), "--pgdata=data"));
    command.addAll(List.of(arguments.split(" ")));
    Path output = folder.resolve(program + ".log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      if (process.waitFor() != 0) {
        Path log = folder.resolve("server.log");
        throw new IOException(
            "%s failed:%n%s%s"
                .formatted(
                    command,
                    Files.readString(output),
                    Files.exists(log) ? Files.readString(log) : ""));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for " + program);
    }
  }

  /**
   * The folder that {@code postgres.bin} names; without it, one on the PATH, or Debian's newest.
   */
  private static Path findPrograms() throws IOException {
    String given = System.getProperty("postgres.bin", "");
    String path = given.isEmpty() ? System.getenv().getOrDefault("PATH", "") : given;
    List<Path> folders =
        new ArrayList<>(Stream.of(path.split(File.pathSeparator)).map(Path::of).toList());
    if (given.isEmpty() && Files.isDirectory(DEBIAN_VERSIONS)) {
      try (Stream<Path> versions = Files.list(DEBIAN_VERSIONS)) {
        versions.sorted(Comparator.reverseOrder()).forEach(v -> folders.add(v.resolve("bin")));
      }
    }
    return folders.stream()
        .filter(folder -> Files.isExecutable(folder.resolve("initdb")))
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    "No initdb in %s: install PostgreSQL's server, or give -Dpostgres.bin=FOLDER"
                        .formatted(folders)))
        .toAbsolutePath();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
      return socket.getLocalPort();
    }
  }
}

package dev.sluice.benchmarks.client;

import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Settings;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import dev.sluice.cli.server.ServerOptions;
import dev.sluice.cli.server.SluiceServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.calcite.avatica.jdbc.JdbcMeta;
import org.apache.calcite.avatica.remote.LocalService;
import org.apache.calcite.avatica.server.AvaticaJsonHandler;
import org.eclipse.jetty.server.Server;

/**
 * A million rows over loopback, from the same engine through a stock Avatica server and through
 * ours.
 */
public final class ServerFetch {
  private static final int ROWS = 1_000_000;
  private static final int WARM_UP_ROWS = 100_000;
  private static final String STOCK_DRIVER = "jdbc:avatica:remote:url=";

  private ServerFetch() {}

  public static void run(Report report) throws Exception {
    Path folder =
        Files.createDirectories(Path.of("benchmarks", "target", "data", "fetch")).toAbsolutePath();
    InetAddress loopback = InetAddress.getLoopbackAddress();
    ServerOptions.Limits limits =
        new ServerOptions.Limits(1, Duration.ofHours(1), Duration.ofHours(1));
    ServerOptions options =
        new ServerOptions(
            folder, Settings.defaults(), Access.CONFINED, loopback, 0, null, null, limits);
    Server stock = new Server(new InetSocketAddress(loopback, 0));
    stock.setHandler(
        new AvaticaJsonHandler(new LocalService(new JdbcMeta("jdbc:sluice:" + folder))));
    stock.start();
    try (SluiceServer ours = SluiceServer.start(options, null, line -> {})) {
      write(folder.resolve("sales.parquet"));
      Map<String, String> urls = new LinkedHashMap<>();
      urls.put("Stock server and driver, all defaults", STOCK_DRIVER + stock.getURI());
      urls.put("`sluice serve`, stock driver, JSON", STOCK_DRIVER + ours.httpUrl());
      urls.put(
          "`sluice serve`, stock driver, protobuf",
          STOCK_DRIVER + ours.httpUrl() + ";serialization=protobuf");
      urls.put("`sluice serve`, `jdbc:sluice://`", ours.jdbcUrl());

      MarkdownTable table = new MarkdownTable("Server and driver", "Seconds", "Times as fast");
      double baseline = 0;
      for (Map.Entry<String, String> way : urls.entrySet()) {
        fetch(way.getValue(), WARM_UP_ROWS);
        double seconds = fetch(way.getValue(), ROWS);
        baseline = baseline == 0 ? seconds : baseline;
        table.row(way.getKey(), seconds, baseline / seconds);
      }
      report.text("fetch", table);
    } finally {
      stock.stop();
    }
  }

  private static void write(Path file) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sluice:");
        Statement statement = connection.createStatement()) {
      statement.execute(
          """
          COPY (SELECT n AS id, n / 7e0 AS amount, 'customer ' || (n %% 5000) AS name, CAST(n %% 100 AS INTEGER) AS quantity
                FROM generate_series(1, %d) AS t (n)) TO '%s'"""
              .formatted(ROWS, file));
    }
  }

  private static double fetch(String url, int rows) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      long start = System.nanoTime();
      long cells = 0;
      try (ResultSet result = statement.executeQuery("SELECT * FROM sales WHERE id <= " + rows)) {
        while (result.next()) {
          for (int c = 1; c <= 4; c++) {
            cells += result.getObject(c) == null ? 0 : 1;
          }
        }
      }
      if (cells != 4L * rows) {
        throw new SQLException(url + " gave " + cells + " cells");
      }
      return (System.nanoTime() - start) / 1e9;
    }
  }
}

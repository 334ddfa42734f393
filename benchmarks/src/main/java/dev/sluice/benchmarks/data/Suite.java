package dev.sluice.benchmarks.data;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Named queries, and a folder of Parquet files at some scale. */
public record Suite(String name, double scale) {
  private static final Path DATA = Path.of("benchmarks", "target", "data");

  /** The queries in order, by name. */
  public Map<String, String> queries() {
    if (name.equals("tpch")) {
      return Tpch.queries();
    }
    Map<String, String> queries = new LinkedHashMap<>();
    String[] sections = resource("queries").split("(?m)^-- name: ", -1);
    for (int i = 1; i < sections.length; i++) {
      String[] nameAndSql = sections[i].split("\n", 2);
      queries.put(nameAndSql[0], nameAndSql[1].strip().replaceFirst(";$", ""));
    }
    return queries;
  }

  public String query(String queryName) {
    return Objects.requireNonNull(queries().get(queryName), queryName);
  }

  /** The folder, which is generated on first use. */
  public Path folder() throws IOException, SQLException {
    String script = resource("data").replace("${scale}", Double.toString(scale));
    Path folder = DATA.resolve("%s-%08x".formatted(name, script.hashCode())).toAbsolutePath();
    if (!Files.isDirectory(folder)) {
      Path partial = Files.createTempDirectory(Files.createDirectories(DATA), "partial");
      generate(script, partial);
      Files.move(partial, folder);
    }
    return folder;
  }

  /** The files, by table name. */
  public Map<String, Path> tables() throws IOException, SQLException {
    try (Stream<Path> files = Files.list(folder())) {
      return files.collect(
          Collectors.toMap(file -> file.getFileName().toString().replace(".parquet", ""), f -> f));
    }
  }

  private void generate(String script, Path into) throws SQLException {
    try (Connection db = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = db.createStatement()) {
      if (name.equals("tpch")) {
        Tpch.generate(db, scale);
      }
      statement.execute(script);
      List<String> tables = new ArrayList<>();
      try (ResultSet names = statement.executeQuery("SHOW TABLES")) {
        while (names.next()) {
          tables.add(names.getString(1));
        }
      }
      for (String table : tables) {
        statement.execute("COPY %s TO '%s'".formatted(table, into.resolve(table + ".parquet")));
      }
    }
  }

  private String resource(String kind) {
    return read(Suite.class, "/suites/" + name + "-" + kind + ".sql");
  }

  static String read(Class<?> owner, String resource) {
    try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(resource), resource)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

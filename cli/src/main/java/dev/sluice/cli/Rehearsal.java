package dev.sluice.cli;

import dev.sluice.cli.output.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Does a little of everything that a typical command does. The launcher runs it once, to archive
 * the classes that it loads.
 */
public final class Rehearsal {
  private static final String ROWS =
      "SELECT * FROM (VALUES (1, 'first name', 1.50, 2e0, DATE '2020-01-01'), (2, NULL, 2.25, 3e0, NULL)) AS t (id, name, price, ratio, sold)";

  private static final String QUERIES =
      """
      SELECT a.name, count(*), sum(a.price * 2), avg(b.ratio), max(upper(b.name))
      FROM a JOIN b ON a.id = b.id LEFT JOIN a c ON c.id = b.id + 1
      WHERE a.sold < DATE '2021-01-01' AND b.name LIKE 'f%' AND a.id IN (SELECT id FROM b)
      GROUP BY a.name ORDER BY 2 DESC LIMIT 10;
      SELECT *, rank() OVER (ORDER BY id) FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.id = a.id);
      SELECT count(DISTINCT name) FROM b;
      SHOW TABLES;
      DESCRIBE a""";

  private Rehearsal() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("sluice-rehearsal");
    List<Path> files = List.of(folder.resolve("a.parquet"), folder.resolve("b.csv"));
    try {
      for (Path file : files) {
        String copy = "COPY (" + ROWS + ") TO '" + file.toString().replace("'", "''") + "'";
        Main.run(Console.system(), folder.toString(), "--format", "csv", "-e", ROWS, "-e", copy);
      }
      Main.run(Console.system(), folder.toString(), "-e", QUERIES);
    } finally {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
      Files.delete(folder);
    }
  }
}

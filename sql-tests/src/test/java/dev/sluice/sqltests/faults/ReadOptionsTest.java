package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The arguments of read_csv, read_parquet and read_arrow. */
class ReadOptionsTest {
  @Test
  void eachItemOfAListCountsAndMayHoldAComma(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("t.csv"), "k;v\na;NA\nb;-9,99\nc;1\n");
    String from = "read_csv('t.csv', nullstr = ['NA', '-9,99'], names = ['k', 'net, EUR'])";
    try (Rig rig = new Rig(folder, "threads=1")) {
      assertThat(rig.query("FROM " + from + " WHERE \"net, EUR\" IS NULL").rows()).hasSize(2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet", "arrow"})
  void noOptionIsIgnored(String format, @TempDir Path folder) throws Exception {
    Files.createDirectories(folder.resolve("t/k=7"));
    try (Rig rig = new Rig(folder, "threads=1")) {
      rig.execute("COPY (SELECT 1 AS a) TO 't/k=7/a.%s'".formatted(format));
      String read = "FROM read_" + format;
      Map<String, Integer> widths =
          Map.of(
              "('t', union_by_name = true, filename = false)",
              2,
              "('t', hive_partitioning = false)",
              1,
              "('t/k=7/*')",
              1,
              "('t/k=7/*', hive_partitioning = 1)",
              2,
              "('t/k=7/a.%s', HIVE_PARTITIONING = true)".formatted(format),
              2);
      for (String arguments : widths.keySet()) {
        assertThat(rig.query(read + arguments).rows().get(0))
            .as(arguments)
            .hasSize(widths.get(arguments));
      }
      Rig.assertFails("22023", "shema", () -> rig.query(read + "('t', shema = 'a')"));
      Rig.assertFails("22023", "maybe", () -> rig.query(read + "('t', union_by_name = maybe)"));
      Rig.assertFails("0A000", "filename", () -> rig.query(read + "('t', filename = true)"));
    }
  }

  @Test
  void aListOfPathsIsOneTable(@TempDir Path folder) throws Exception {
    Files.createDirectories(folder.resolve("k=1"));
    Files.writeString(folder.resolve("k=1/a.csv"), "v\n1.200\n");
    Files.writeString(folder.resolve("more"), "v\n\"0,5\"\n");
    Files.writeString(folder.resolve("rest"), "7\n");
    try (Rig rig = new Rig(folder, "threads=1")) {
      String paths = "['k=1/a.csv', 'more', 'rest', '*/*.csv']";
      assertThat(rig.value("SELECT sum(v) || ' ' || count(k) FROM read_csv(" + paths + ")"))
          .isEqualTo("1207.5 1");
      Rig.assertFails("42P01", "gone", () -> rig.query("FROM read_csv(['more', 'gone'])"));
      Rig.assertFails("22P04", "more", () -> rig.query("FROM read_parquet(['more', 'rest'])"));
      Rig.assertFails("42000", "list", () -> rig.query("FROM read_csv(['more', 1])"));
    }
  }
}

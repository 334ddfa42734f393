package dev.sluice.formats.catalog;

import static java.util.Arrays.asList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.formats.DuckDb;
import dev.sluice.formats.TableReading;
import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which files of a folder are its table, and how their columns and its keys are matched. */
class FolderPartsTest {
  @RegisterExtension final TableReading reading = new TableReading();
  @TempDir Path folder;

  @ParameterizedTest
  @DisabledOnOs(OS.WINDOWS)
  @CsvSource({
    "_delta_log/00000000000000000000.json, a Delta Lake table",
    "metadata/00001-5f2c.metadata.json, an Iceberg table",
    ".hoodie/hoodie.properties, a Hudi table"
  })
  void aTableWithALogIsRefusedHoweverItIsReached(String log, String name) throws IOException {
    Path part = write("lake/t/data/k=1/a.parquet", "1 AS a");
    Files.copy(part, folder.resolve("lake/t/b.parquet"));
    Files.copy(part, folder.resolve("lake/plain.parquet"));
    Files.createSymbolicLink(folder.resolve("link"), part.getParent());
    FolderCatalog catalog = catalog("");
    assertThat(catalog.table("lake", FileAccess.LOCAL).rowCount()).isEqualTo(3);
    text("lake/t/" + log, "{}");
    text("lake/t/notes.csv", "n\n1\n");

    for (String path :
        List.of(
            "lake",
            "lake/t",
            "lake/t/data/k=1",
            "lake/t/*.parquet",
            "lake/t/data/../*.parquet",
            "lake/*/*.parquet",
            "**/a.parquet",
            "link")) {
      assertThatThrownBy(
              () -> catalog.open(path, FileFormat.PARQUET, Map.of(), FileAccess.LOCAL), path)
          .hasMessageContaining(name);
    }
    assertThatThrownBy(() -> catalog.table("lake", FileAccess.LOCAL)).hasMessageContaining(name);
    for (String table : List.of("b", "data")) {
      assertThatThrownBy(() -> catalog("lake/t").table(table, FileAccess.LOCAL))
          .hasMessageContaining(name);
    }
    for (String path : List.of("lake/*.parquet", "lake/t/b.parquet", "lake/t/*.csv")) {
      assertThat(catalog.open(path, FileAccess.LOCAL).rowCount()).as(path).isEqualTo(1);
    }
  }

  @Test
  void anyOtherFolderMayBeCalledMetadata() throws IOException {
    write("t/a.parquet", "1 AS a");
    text("t/metadata/schema.json", "{}");
    assertThat(reading.column(table("t"), "a")).containsExactly(1);
  }

  @Test
  void parquetPartsNeedNoExtension() throws IOException {
    write("t/k=1/000000_0", "1 AS a");
    write("t/k=1/export", "2 AS a");
    text("t/README", "What this is");
    text("t/k=1/000001_0", "");
    assertThat(catalog("").tableNames(FileAccess.LOCAL)).containsExactly("t");
    assertThat(reading.column(table("t"), "a")).containsExactly(1, 2);

    FolderCatalog catalog = catalog("");
    assertThat(catalog.fingerprint(catalog.table("t", FileAccess.LOCAL)))
        .as("what the nodes of a cluster compare")
        .contains("000000_0", "export")
        .doesNotContain("README");

    write("t/k=2/a.parquet", "3 AS a");
    write("t/k=2/b.parquet.gzip", "4 AS a");
    write("t/k=2/c.parquet.bak", "5 AS a");
    for (String path : List.of("t", "t/**")) {
      for (FileFormat format : asList(FileFormat.PARQUET, null)) {
        assertThat(reading.column(catalog("").open(path, format, Map.of(), FileAccess.LOCAL), "a"))
            .containsExactly(1, 2, 3, 4);
      }
    }

    text("t/k=2/000002_0", "ORC, or whatever else is not Parquet");
    assertThatThrownBy(() -> table("t")).hasMessageContainingAll("mixes formats", "000002_0");
    assertThatThrownBy(() -> catalog("").open("t", FileFormat.PARQUET, Map.of(), FileAccess.LOCAL))
        .hasMessageContaining("000002_0: it is not a Parquet file");
  }

  @Test
  void textPartsAreKnownByTheirNamesOrTheirHeader() throws IOException {
    text("t/part-r-00000", "n\n1\n");
    text("t/LICENSE", "Free for all\n");
    text("docs/LICENSE", "Free for all\n");
    assertThat(catalog("").tableNames(FileAccess.LOCAL)).containsExactly("t");
    assertThat(reading.allRows(table("t"))).containsExactly(List.of(1L));
    assertThatThrownBy(() -> catalog("").open("docs", FileAccess.LOCAL))
        .hasMessageContaining("No file");

    text("t/a.csv", "n\n2\n");
    text("t/more", "n\n3\n");
    assertThat(reading.column(table("t"), "n")).containsExactly(2L, 3L, 1L);
  }

  @Test
  void orByLookingLikeMoreOfTheTable() throws IOException {
    text("t/a.csv", "n;s\n1;a\n");
    text("t/xab", "2;\"b;c\"\n3;1,5\n");
    text("t/README", "Exported; do not edit\n");
    text("t/sizes", "a.csv;8\n");
    assertThat(reading.column(table("t"), "n")).containsExactly(1L, 2L, 3L);

    text("t/xac", "s,n,more\nd,4,e\n");
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("t/xad.gz")))) {
      out.write("5;f\n".getBytes(StandardCharsets.UTF_8));
    }

    assertThat(reading.column(table("t"), "n")).containsExactly(1L, 2L, 3L, 4L, 5L);

    text("u/a.csv", "n\n1\n");
    text("u/export-0f8fad5b-d9cb-469f-a165-70867728950e", "2\n");
    assertThat(reading.column(table("u"), "n")).containsExactly(1L, 2L);
  }

  @Test
  void anEmptyPartHasNoSayInTheTypes() {
    write("t/1.parquet", "'' AS a, 0.5::DOUBLE AS b, 1 AS c WHERE false");
    write("t/2.parquet", "1 AS a, 9007199254740993 AS b");
    assertThat(reading.allRows(table("t"))).containsExactly(asList(1, 9007199254740993L, null));
  }

  @Test
  void namesThatDifferOnlyInCaseKeepTheirColumns() throws IOException {
    text("t/1.csv", "t,T,id\n1,300,1\n");
    text("t/2.csv", "T,ID,t\n310,2,2\n");
    text("t/3.csv", "T\n320\n");
    assertThat(reading.allRows(table("t")))
        .containsExactly(asList(1L, 300L, 1L), asList(2L, 310L, 2L), asList(null, 320L, null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          2023              | 2024       | BIGINT [2023, 2024]
          '2023'            | 2024       | VARCHAR [2023, 2024]
          7                 | 08         | INTEGER [7, 8]
          true              | false      | BOOLEAN [true, false]
          1.5               | 2.5        | DECIMAL(2, 1) [1.5, 2.5]
          DATE '2023-01-02' | 2024-01-02 | DATE [2023-01-02, 2024-01-02]
          """)
  void aColumnMayBeStoredInOneFileAndAKeyOfAnother(String stored, String key, String expected) {
    write("t/a.parquet", "1 AS a, " + stored + " AS k");
    write("t/k=" + key + "/b.parquet", "2 AS a");
    FileTable table = table("t");
    assertThat(table.fields().get(1).type() + " " + reading.column(table, "k")).isEqualTo(expected);
  }

  @Test
  void aKeyThatDoesNotFitTheStoredColumnIsTextOrAnError() throws IOException {
    write("t/a.parquet", "1 AS a, 2023 AS k");
    write("t/k=unknown/b.parquet", "2 AS a");
    assertThatThrownBy(() -> reading.column(table("t"), "k"))
        .hasMessageContaining("INTEGER in some files but VARCHAR in folder names");
    text("u/a.csv", "a,k\n1,2023\n");
    text("u/k=unknown/b.csv", "a\n2\n");
    assertThat(reading.column(table("u"), "k")).containsExactly("2023", "unknown");
  }

  @Test
  void longKeysAreNumbers() throws IOException {
    text("t/k=-9223372036854775808/a.csv", "a\n1\n");
    text("t/k=9223372036854775807/a.csv", "a\n1\n");
    assertThat(reading.column(table("t"), "k")).containsExactly(Long.MIN_VALUE, Long.MAX_VALUE);
    text("t/k=9223372036854775808/a.csv", "a\n1\n");
    assertThat(table("t").fields()).contains(new Field("k", Type.decimal(38, 0)));
    assertThat(reading.column(table("t"), "k")).endsWith(new BigDecimal("9223372036854775808"));
  }

  private FolderCatalog catalog(String path) {
    return new FolderCatalog(folder.resolve(path), reading.pool, stale -> {});
  }

  private FileTable table(String name) {
    return catalog("").table(name, FileAccess.LOCAL);
  }

  private Path write(String path, String values) {
    return DuckDb.write(folder.resolve(path), "SELECT " + values);
  }

  private void text(String path, String text) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.writeString(folder.resolve(path), text);
  }
}

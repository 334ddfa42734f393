package dev.sluice.formats.catalog;

import static java.util.Arrays.asList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.formats.DuckDb;
import dev.sluice.formats.TableReading;
import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class FolderCatalogTest {
  private static final FileAccess CONFINED = new FileAccess(true, FileAccess.LOCAL.workers());

  @RegisterExtension final TableReading reading = new TableReading();
  @TempDir Path outside;
  private final List<Table> stale = new ArrayList<>();
  private Path folder;
  private FolderCatalog catalog;

  @BeforeEach
  void openFolder() throws IOException {
    folder = Files.createDirectory(outside.resolve("data"));
    catalog = new FolderCatalog(folder, reading.pool, stale::add);
  }

  @Test
  void oneBadFileSpoilsNoOtherTable() throws IOException {
    write("Good.parquet", "1 AS a");
    write("spark.parquet/part-0.snappy.parquet", "2 AS a");
    write("spark.parquet/_temporary/part-1.parquet", "3 AS a");
    write(".hidden.parquet", "4 AS a");
    Files.writeString(folder.resolve("bad.parquet"), "this is not what its name says");
    Files.writeString(folder.resolve("README.md"), "");
    Files.createDirectory(folder.resolve("empty"));

    assertThat(catalog.tableNames(FileAccess.LOCAL)).containsExactly("Good", "bad", "spark");
    assertThatThrownBy(() -> table("bad")).hasMessageContaining("bad.parquet: it is not a Parquet");
    assertThat(reading.column(table("GOOD"), "a")).containsExactly(1);
    assertThat(reading.column(table("spark"), "a")).containsExactly(2);
    assertThat(table("empty")).isNull();
  }

  @Test
  void anAmbiguousNameSaysHowToChoose() {
    write("t.parquet", "1 AS a");
    write("t/a.parquet", "2 AS a");
    assertThatThrownBy(() -> table("t")).hasMessageEndingWith("FROM 't' or FROM 't.parquet'");
    assertThat(reading.column(open("t"), "a")).containsExactly(2);
  }

  @Test
  void aChangedFileIsANewTableAndTheOldOneRefusesToRead() throws IOException {
    Path file = write("t.parquet", "1 AS a");
    FileTable old = table("t");
    assertThat(table("T")).isSameAs(old);
    assertThat(stale).isEmpty();

    write("t.parquet", "2 AS a");
    assertFails(() -> reading.allRows(old), ErrorCode.FILE_CHANGED);
    FileTable fresh = table("t");
    assertThat(reading.column(fresh, "a")).containsExactly(2);
    assertThat(catalog.fingerprint(fresh))
        .contains(Files.size(file) + ":" + Files.getLastModifiedTime(file));
    assertThat(catalog.fingerprint(old)).isNull();

    Files.delete(file);
    assertThatThrownBy(() -> reading.allRows(fresh)).hasMessageContaining("t.parquet vanished");
    assertThat(table("t")).isNull();
    assertThat(stale).containsExactly(old, fresh);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aRewriteInPlaceIsSeenByAnOpenReader() throws IOException {
    Path file = write("t.parquet", "1 AS a");
    try (Reservation memory = reading.pool.reserve("test");
        PartReader reader = table("t").open(0, new int[] {0}, memory)) {
      FileTime modified = Files.getLastModifiedTime(file);
      Files.write(file, Files.readAllBytes(write("u.parquet", "2 AS a")));
      Files.setLastModifiedTime(file, modified);
      assertFails(reader::next, ErrorCode.FILE_CHANGED);
    }
  }

  @Test
  void filesAreMatchedByColumnNameAndWidened() {
    write("t/1.parquet", "1 AS id, 1.5 AS price, 2 AS x, DATE '2024-03-01' AS day, 1 AS odd");
    FileTable first = table("t");
    write(
        "t/2.parquet",
        "'new' AS note, 'a' AS odd, TIMESTAMP '2024-03-02 03:04' AS day, 0.5::REAL AS x,"
            + " 12345678901 AS price, 5000000000 AS ID");
    FileTable table = table("t");

    assertThat(stale).containsExactly(first);
    assertThat(reading.column(table, "id")).containsExactly(1L, 5000000000L);
    assertThat(reading.column(table, "price"))
        .containsExactly(new BigDecimal("1.5"), new BigDecimal("12345678901.0"));
    assertThat(reading.column(table, "x")).containsExactly(2.0, 0.5);
    assertThat(reading.column(table, "day"))
        .containsExactly(LocalDateTime.of(2024, 3, 1, 0, 0), LocalDateTime.of(2024, 3, 2, 3, 4));
    assertThat(reading.column(table, "note")).containsExactly(null, "new");
    assertThat(table.range(0, 0)).isEqualTo(new ValueRange(1, 1));
    assertThat(table.range(0, 3)).as("days are not microseconds").isNull();
    assertThatThrownBy(() -> reading.column(table, "odd"))
        .hasMessageContaining("INTEGER in some files but VARCHAR in 2.parquet");
  }

  @Test
  void csvFilesThatDisagreeKeepTheirSpelling() throws IOException {
    Files.createDirectory(folder.resolve("t"));
    Files.writeString(folder.resolve("t/1.csv"), "id,ref,late\n1,1.50,\n2,2.125,\n");
    Files.writeString(folder.resolve("t/2.csv"), "ref,id,late\nA7,3,5\n");
    assertThat(reading.allRows(table("t")))
        .containsExactly(asList(1L, "1.50", null), asList(2L, "2.125", null), asList(3L, "A7", 5L));

    write("t/3.parquet", "1 AS id");
    assertThatThrownBy(() -> table("t")).hasMessageContaining("mixes formats");
    FileTable stated = catalog.open("t", FileFormat.CSV, Map.of("nullstr", "A7"), FileAccess.LOCAL);
    assertThat(reading.column(stated, "ref")).endsWith((Object) null);
  }

  @Test
  void foldersBecomeColumnsThatAreKnownWithoutReading() {
    write("t/year=2023/zip=01234/city=S%C3%A3o Paulo+/day=2023-05-01/a.parquet", "1 AS a");
    write("t/year=2024/zip=99501/city=__HIVE_DEFAULT_PARTITION__/b.parquet", "2 AS a");
    FileTable table = table("t");
    assertThat(reading.allRows(table))
        .containsExactly(
            asList(1, 2023L, "01234", "São Paulo+", LocalDate.of(2023, 5, 1)),
            asList(2, 2024L, "99501", null, null));
    assertThat(table.range(1, 1)).isEqualTo(new ValueRange(2024, 2024));
    assertThat(table.constant(1, 2)).isEqualTo("99501");
  }

  @Test
  void aKeyThatTheFilesRepeatKeepsItsType() {
    write("t/year=2023/a.parquet", "2023::SMALLINT AS year");
    assertThat(table("t").fields()).containsExactly(new Field("year", Type.SMALLINT));
  }

  @Test
  void patternsChooseFiles() {
    write("logs/a1.parquet", "1 AS a");
    write("logs/b[1].parquet", "2 AS a");
    write("logs/old/a3.parquet", "3 AS a");
    write("no_extension", "4 AS a");
    assertThat(reading.column(open("logs/*.parquet"), "a")).containsExactly(1, 2);
    assertThat(reading.column(open("logs/**/a?.parquet"), "a")).containsExactly(1, 3);
    assertThat(reading.column(open("*/*/*"), "a")).containsExactly(3);
    assertThat(reading.column(open("logs/b[1].parquet"), "a")).containsExactly(2);
    assertThat(reading.column(open("no_extension"), "a")).containsExactly(4);
    assertThat(open("logs/*.parquet")).isSameAs(open("logs/*.parquet"));
    assertFails(() -> open("logs/*.arrow"), ErrorCode.UNKNOWN_TABLE);
    assertFails(() -> open("logs/[a.parquet"), ErrorCode.INVALID_ARGUMENT);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void confinementKeepsPathsAndLinksInside() throws IOException {
    Path secret = write("../secret.parquet", "1 AS a");
    Files.createSymbolicLink(folder.resolve("inner.parquet"), write("t/a.parquet", "2 AS a"));
    Files.createSymbolicLink(folder.resolve("link.parquet"), secret);
    Files.createSymbolicLink(folder.resolve("t/b.parquet"), secret);
    Files.createSymbolicLink(folder.resolve("up"), outside);
    Files.createSymbolicLink(folder.resolve("dangling.csv"), outside.resolve("new.csv"));
    assertThat(table("link")).isNotNull();

    assertThat(catalog.table("link", CONFINED)).isNull();
    assertThat(catalog.tableNames(CONFINED)).containsExactly("inner", "t");
    assertThat(reading.column(catalog.open("inner.parquet", CONFINED), "a")).containsExactly(2);
    List<String> ways =
        List.of("../secret.parquet", "../absent", "../*", "link.parquet", "up/secret.parquet");
    for (String path :
        Stream.concat(ways.stream(), Stream.of("t", "*.parquet", outside + "/*")).toList()) {
      assertFails(() -> catalog.open(path, CONFINED), ErrorCode.NOT_PERMITTED);
    }
    for (String path : List.of("../new.csv", "up/new.csv", "dangling.csv", "link.parquet")) {
      assertFails(() -> catalog.resolveOutput(path, CONFINED), ErrorCode.NOT_PERMITTED);
    }
    assertThat(catalog.resolveOutput("t/new.csv", CONFINED)).isEqualTo(folder.resolve("t/new.csv"));
  }

  private Path write(String path, String values) {
    return DuckDb.write(folder.resolve(path), "SELECT " + values);
  }

  private FileTable table(String name) {
    return catalog.table(name, FileAccess.LOCAL);
  }

  private FileTable open(String path) {
    return catalog.open(path, FileAccess.LOCAL);
  }

  private static void assertFails(Runnable action, ErrorCode code) {
    assertThatThrownBy(action::run)
        .isInstanceOfSatisfying(SluiceException.class, e -> assertThat(e.code()).isEqualTo(code));
  }
}

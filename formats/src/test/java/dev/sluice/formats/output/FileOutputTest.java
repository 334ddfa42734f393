package dev.sluice.formats.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.formats.DuckDb;
import dev.sluice.formats.TableReading;
import dev.sluice.formats.arrow.ArrowTable;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.MemoryTable;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileOutputTest {
  /** Every type, with NULLs, both with few distinct values and with many. */
  static final String ALL_TYPES =
      """
      SELECT i, n % 2 = 0 AS flag, (n % 256 - 128)::TINYINT AS tiny, (-n % 999)::SMALLINT AS small,
        n::INTEGER AS int, (n / 7)::REAL AS single, CASE n % 3 WHEN 0 THEN 'nan'::DOUBLE ELSE -n END AS dbl,
        (n / 100)::DECIMAL(9, 2) AS d9, (-n)::DECIMAL(18, 3) AS d18,
        (n % 5 - 2)::DECIMAL(38, 2) * 10000000000000000000000 AS d38,
        'Zoë ' || n AS text, repeat('é', n % 9) AS coded, (n::VARCHAR || '\\xFF')::BLOB AS bytes,
        DATE '1969-12-01' + n::INTEGER AS day, TIME '00:00' + to_microseconds(n) AS time,
        TIMESTAMP '1969-12-31 23:59:59.99' + to_microseconds(n) AS stamp,
        to_timestamp(n) AS zoned, to_milliseconds(n * 100000) AS span, NULL::INTEGER AS nothing
      FROM (SELECT i, CASE WHEN i % 11 <> 0 AND i NOT BETWEEN 600 AND 1500 THEN i END AS n
        FROM range(3000) t(i))
      """;

  /** Intervals alone change their type on the way. */
  private static final String KEPT_TYPES = "SELECT * EXCLUDE (span) FROM (" + ALL_TYPES + ")";

  @RegisterExtension final TableReading reading = new TableReading();
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"none", "snappy", "gzip", "zstd"})
  void duckDbReadsParquetBackEqual(String compression) {
    Path original = DuckDb.write(folder.resolve("in.parquet"), KEPT_TYPES);
    Path copy = folder.resolve("out.parquet");
    reading.copy(reading.open(original), copy, Map.of("COMPRESSION", compression));
    assertSameInDuckDb(original, copy);
    assertThat(reading.allRows(reading.open(copy)))
        .isEqualTo(reading.allRows(reading.open(original)));
  }

  @ParameterizedTest
  @CsvSource({"a.arrow, none", "a.arrow, zstd", "a.arrows, none"})
  void arrowKeepsEveryValue(String name, String compression) throws IOException {
    FileTable original = reading.open(DuckDb.write(folder.resolve("in.parquet"), KEPT_TYPES));
    Path copy = folder.resolve(name);
    reading.copy(original, copy, Map.of("compression", compression));
    assertThat(reading.open(copy).fields()).isEqualTo(original.fields());
    assertThat(reading.allRows(reading.open(copy))).isEqualTo(reading.allRows(original));
    List<List<Object>> theirs = new ArrayList<>();
    ArrowsOwnReader.read(
        copy, root -> theirs.addAll(reading.allRows(new ArrowTable("t", List.of(root), null))));
    assertThat(theirs).isEqualTo(reading.allRows(original));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.csv", "a.tsv", "a.csv.gz", "a.tsv.zst"})
  void duckDbReadsCsvBackEqual(String name) {
    String query = "SELECT i, 'a,\"' || repeat('b', 5000) || i AS text FROM range(1000) t(i)";
    Path original = DuckDb.write(folder.resolve("in.parquet"), query);
    reading.copy(reading.open(original), folder.resolve(name), Map.of());
    assertSameInDuckDb(original, folder.resolve(name));
    assertThat(reading.allRows(reading.open(folder.resolve(name))))
        .isEqualTo(reading.allRows(reading.open(original)));
  }

  @Test
  void intervalsAreWrittenInTypesThatEveryReaderHas() throws IOException {
    FileTable original =
        reading.open(
            DuckDb.write(
                folder.resolve("in.parquet"),
                "SELECT INTERVAL '1 day 12 hours' AS span, INTERVAL '1 month 2 days 5 hours' AS mixed"));
    List<List<Object>> rows =
        List.of(List.of(new Interval(0, 1, 43_200_000_000L), new Interval(1, 2, 18_000_000_000L)));
    assertThat(reading.allRows(original)).isEqualTo(rows);
    for (String name : List.of("a.parquet", "a.arrow")) {
      reading.copy(original, folder.resolve(name), Map.of());
      assertThat(reading.allRows(reading.open(folder.resolve(name))))
          .containsExactly(List.of(Duration.ofHours(36), rows.get(0).get(1)));
    }
    assertThat(DuckDb.run("SELECT span || ' ' || mixed FROM '%s'", folder.resolve("a.parquet")))
        .isEqualTo("129600000000 1 mon 2 days 05:00:00");
    assertThat(
            DuckDb.run(
                "SELECT count(*) FROM parquet_kv_metadata('%s') WHERE key = 'ARROW:schema'",
                folder.resolve("a.parquet")))
        .isEqualTo(1L);
    List<String> types = new ArrayList<>();
    ArrowsOwnReader.read(
        folder.resolve("a.arrow"),
        root ->
            root.getSchema().getFields().forEach(field -> types.add(field.getType().toString())));
    assertThat(types).containsExactly("Duration(MICROSECOND)", "Utf8");
  }

  @Test
  void infinityIsReadInEachUnitThatHasRoomForIt() {
    String query =
        "SELECT '-infinity'::DATE AS d, 'infinity'::TIMESTAMP_MS AS ms, '-infinity'::TIMESTAMPTZ AS z";
    assertThat(reading.allRows(reading.open(DuckDb.write(folder.resolve("in.parquet"), query))))
        .containsExactly(List.of(LocalDate.MIN, LocalDateTime.MAX, Instant.MIN));
  }

  @Test
  void csvTakesOptions() {
    Table table =
        reading.open(DuckDb.write(folder.resolve("in.parquet"), "SELECT 1 AS a, '=1+1' AS b"));
    Path file = folder.resolve("out.txt");
    reading.copy(table, file, Map.of("format", "csv", "header", "FALSE", "delimiter", ";"));
    assertThat(file).hasContent("1;=1+1");
    reading.copy(table, file, Map.of("format", "spreadsheet"));
    assertThat(file).content(StandardCharsets.UTF_8).startsWith("\uFEFFa,b\r\n").contains("'=1+1");
  }

  @Test
  void manyRowsMakeSeveralGroupsWithRanges() {
    Path original =
        DuckDb.write(folder.resolve("in.parquet"), "SELECT i, i // 9 AS j FROM range(140000) t(i)");
    Path copy = folder.resolve("out.parquet");
    reading.copy(reading.open(original), copy, Map.of());
    assertSameInDuckDb(original, copy);
    assertThat(reading.open(copy).range(1, 0)).isEqualTo(new ValueRange(131072, 139999));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.parquet", "a.arrow", "a.arrows"})
  void noRowsStillMakeAFileWithDistinctColumnNames(String name) {
    List<Field> fields = List.of(new Field("a", Type.DATE), new Field("A", Type.INTERVAL_MONTHS));
    try (FileOutput out = FileOutput.create(folder.resolve(name), fields, Map.of(), reading.pool)) {
      assertThat(out.commit()).isZero();
    }
    FileTable table = reading.open(folder.resolve(name));
    assertThat(table.fields())
        .containsExactly(fields.get(0), new Field("A_1", Type.INTERVAL_MONTHS));
    assertThat(reading.allRows(table)).isEmpty();
  }

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Path target = Files.writeString(folder.resolve("a.parquet"), "old");
    try (Reservation memory = reading.pool.reserve("rows")) {
      List<Object[]> rows =
          new ArrayList<>(Collections.nCopies(200_000, new Object[] {new Interval(0, 1, 0)}));
      rows.add(new Object[] {new Interval(1, 1, 0)});
      Table table = MemoryTable.of("t", List.of(new Field("d", Type.INTERVAL)), memory, rows);
      assertThatThrownBy(() -> reading.copy(table, target, Map.of()))
          .hasMessageContaining("its first rows have no months; cast it to VARCHAR");
      assertThatThrownBy(() -> reading.copy(table, target, Map.of("compression", "rar")))
          .hasMessage("Invalid compression 'rar'; choose from [none, snappy, gzip, zstd]");
      assertThatThrownBy(() -> reading.copy(table, target, Map.of("header", "true")))
          .hasMessageContaining("Unknown option header");
      assertThatThrownBy(() -> reading.copy(table, folder.resolve("a.xls"), Map.of()))
          .hasMessageContaining("shows no format");
      assertThatThrownBy(() -> reading.copy(table, folder.resolve("no/a.arrow"), Map.of()))
          .hasMessageEndingWith("a.arrow: no such file or folder");
    }
    assertThat(folder.toFile().list()).containsExactly("a.parquet");
    assertThat(target).hasContent("old");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPrivateFileStaysPrivate() throws IOException {
    Path file = DuckDb.write(folder.resolve("a.parquet"), "SELECT 1 AS a");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    reading.copy(reading.open(file), file, Map.of());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(reading.column(reading.open(file), "a")).containsExactly(1);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aReplacedFileKeepsItsOwnerAndGroup() throws IOException {
    Path file = DuckDb.write(folder.resolve("a.parquet"), "SELECT 1 AS a");
    assumeTrue(Files.getAttribute(file, "unix:uid").equals(0), "only root can give a file away");
    Files.setAttribute(file, "unix:uid", 4711);
    Files.setAttribute(file, "unix:gid", 4712);
    reading.copy(reading.open(file), file, Map.of());
    assertThat(Files.readAttributes(file, "unix:uid,gid"))
        .isEqualTo(Map.of("uid", 4711, "gid", 4712));
  }

  private static void assertSameInDuckDb(Path a, Path b) {
    String differences =
        "SELECT count(*) FROM ((FROM '%1$s' EXCEPT ALL FROM '%2$s')"
            + " UNION ALL (FROM '%2$s' EXCEPT ALL FROM '%1$s'))";
    assertThat(DuckDb.run(differences, a, b)).isEqualTo(0L);
    String types = "SELECT string_agg(column_name || column_type) FROM (DESCRIBE '%s')";
    assertThat(DuckDb.run(types, b)).isEqualTo(DuckDb.run(types, a));
  }
}

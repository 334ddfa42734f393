package dev.sluice.formats;

import static java.util.Arrays.asList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.table.ValueRange;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the same table in many encodings, as written by {@code resources/pyarrow/make.py}. */
class PyArrowFilesTest {
  private static final int ROWS = 300;
  private static final List<Object> TEXTS =
      asList("", "short", null, "exactly8", "exactly8 and then Zoë 😀", "exactly");
  private static final List<Object> STAMPS =
      asList(
          LocalDateTime.parse("1969-12-31T23:59:59.999999"),
          LocalDateTime.parse("2024-03-01T00:00:00.123456"),
          null);

  @RegisterExtension final TableReading reading = new TableReading();

  private static Map<String, List<Object>> expected() {
    Map<String, List<Object>> c = new LinkedHashMap<>();
    c.put("flag", asList(true, null, false, false));
    c.put("i8", asList((byte) -128, (byte) 127, null));
    c.put("i16", asList(Short.MIN_VALUE, null, Short.MAX_VALUE));
    c.put("i32", asList(Integer.MIN_VALUE, Integer.MAX_VALUE, 0, null, 5));
    c.put("i64", asList(Long.MIN_VALUE, Long.MAX_VALUE, 1L, null, -7L));
    c.put("u8", asList((short) 255, (short) 0));
    c.put("u16", asList(65535, 1));
    c.put("u32", asList(4294967295L, 1L, null));
    c.put("u64", decimals("18446744073709551615", "4611686018427387904", "3", null));
    c.put("half", asList(1.5f, -65504f, 0x1p-24f, null));
    c.put("f32", asList(0.1f, Float.NaN, null));
    c.put("f64", asList(-0.0, 1e300, null, Double.NEGATIVE_INFINITY));
    c.put("d4", decimals("-99.99", "0.01", null));
    c.put("d18", decimals("-" + "9".repeat(18), null, "128"));
    c.put("d38", decimals("-" + "9".repeat(38), "9223372036854775808", "-1", null));
    List.of("text", "large", "view", "coded").forEach(name -> c.put(name, TEXTS));
    c.put("bytes", asList("ff00", null, ""));
    c.put("fixed", asList("616263", "616264", null));
    c.put("day", asList(LocalDate.of(1969, 12, 31), LocalDate.of(2024, 3, 1), null));
    c.put("day64", asList(LocalDate.of(1969, 12, 31), null));
    c.put("millis", asList(LocalTime.parse("23:59:59.999"), null));
    c.put("nanos", asList(LocalTime.parse("00:00:00.000001"), null));
    c.put("stamp", STAMPS);
    c.put("zoned", asList(Instant.parse("2024-03-01T00:00:00.123Z"), null));
    c.put("nothing", Collections.singletonList(null));
    c.put("square", LongStream.range(0, ROWS).<Object>mapToObj(row -> row * row).toList());
    return c;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dictionary_snappy.parquet",
        "plain_none.parquet",
        "small_pages_lz4.parquet",
        "delta_v2_none.parquet",
        "split_v2_brotli.parquet",
        "lz4.arrow",
        "zstd.arrows",
        "legacy.arrows"
      })
  void readsEveryFlatColumnAndRefusesTheNestedOnes(String file) {
    FileTable table = reading.open(TableReading.fixture(file));
    expected()
        .forEach(
            (name, cycle) ->
                assertThat(reading.column(table, name)).as(name).isEqualTo(rows(cycle)));
    assertThat(table.fields()).hasSize(expected().size() + 2);
    assertThat(reading.rows(table)).hasSize(ROWS);
    assertThatThrownBy(() -> reading.column(table, "list"))
        .hasMessageContainingAll("Not supported", "\"list\"", file, "nested lists");
    assertThatThrownBy(() -> reading.column(table, "struct"))
        .hasMessageContaining("nested structs");
  }

  @Test
  void readsInt96() {
    FileTable table = reading.open(TableReading.fixture("int96_gzip.parquet"));
    assertThat(reading.column(table, "stamp")).isEqualTo(rows(STAMPS));
  }

  @Test
  void knowsTheRangesOfIntegerColumnsOnly() {
    FileTable table = reading.open(TableReading.fixture("dictionary_snappy.parquet"));
    assertThat(range(table, 1, "square")).isEqualTo(new ValueRange(200 * 200, 299 * 299));
    assertThat(range(table, 0, "u32")).isEqualTo(new ValueRange(1, 4294967295L));
    assertThat(range(table, 0, "stamp")).isEqualTo(new ValueRange(-1, 1709251200123456L));
    assertThat(List.of("f64", "text", "u64", "list")).allMatch(c -> range(table, 0, c) == null);
  }

  @Test
  void followsADictionaryThatChanges() {
    FileTable table = reading.open(TableReading.fixture("changing_dictionary.arrows"));
    assertThat(reading.column(table, "c")).containsExactly("a", "b", "c", "a", null, null, "z");
  }

  @Test
  void readsLinkedLz4Blocks() {
    FileTable table = reading.open(TableReading.fixture("long.arrow"));
    assertThat(reading.column(table, "n"))
        .isEqualTo(LongStream.range(0, 140_000).mapToObj(row -> row % 100).toList());
  }

  @Test
  void readsDecimalsOf32And64BitsAndNamesANamelessColumn() {
    FileTable table = reading.open(TableReading.fixture("narrow_decimals.arrow"));
    assertThat(reading.column(table, "d32")).isEqualTo(decimals("-9999999.99", null, "0.01"));
    assertThat(reading.column(table, "d64"))
        .isEqualTo(decimals("-" + "9".repeat(18), "9".repeat(18), null));
    assertThat(reading.column(table, "column4")).containsExactly(1L, 2L, 3L);
  }

  @ParameterizedTest
  @CsvSource({
    "no_columns.parquet, int96_gzip.parquet, 300",
    "no_columns.arrow, long.arrow, 140000"
  })
  void aFileWithoutColumnsIsNoTableButSpoilsNoFolder(
      String empty, String full, int rows, @TempDir Path folder) throws IOException {
    assertThatThrownBy(() -> reading.open(TableReading.fixture(empty)))
        .hasMessageEndingWith(empty + ": it has no columns");
    Files.copy(TableReading.fixture(empty), folder.resolve("1" + empty));
    Files.createFile(folder.resolve("2" + empty));
    Files.copy(TableReading.fixture(full), folder.resolve(full));
    assertThat(reading.allRows(reading.open(folder))).hasSize(rows);
  }

  private static ValueRange range(Table table, int part, String column) {
    return table.range(part, TableReading.indexOf(table, column));
  }

  private static List<Object> rows(List<Object> cycle) {
    return IntStream.range(0, ROWS).mapToObj(row -> cycle.get(row % cycle.size())).toList();
  }

  private static List<Object> decimals(String... texts) {
    return Stream.of(texts).<Object>map(t -> t == null ? null : new BigDecimal(t)).toList();
  }
}

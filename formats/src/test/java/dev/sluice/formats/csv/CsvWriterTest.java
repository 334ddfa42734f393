package dev.sluice.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.formats.DuckDb;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.MemoryTable;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CsvWriterTest extends CsvFixture {
  private static final List<Field> FIELDS =
      List.of(new Field("n", Type.BIGINT), new Field("a, b", Type.VARCHAR));

  @Test
  void plainTextComesBackExactly() throws IOException {
    String[] texts = {
      "", null, " padded ", "a,b", "a;b", "\"", "two\r\nlines", "=1+1", "007", "𝄞"
    };

    FileTable table = open(write(false, texts));

    assertThat(reading.column(table, "a, b")).containsExactly((Object[]) texts);
    assertThat(
            DuckDb.run(
                "SELECT string_agg(coalesce(\"a, b\", 'null'), '/' ORDER BY n DESC)"
                    + " FROM read_csv('%s', allow_quoted_nulls = false)",
                folder.resolve("data.csv")))
        .isEqualTo(String.join("/", texts));
  }

  @Test
  void theSpreadsheetFormHasNoFormulasOfTheData() throws IOException {
    byte[] bytes = write(true, "=1+1", " @x", "-a", "007", "12", "é");

    assertThat(new String(bytes, StandardCharsets.UTF_8).split("\r\n"))
        .containsExactly(
            "\uFEFFn,\"a, b\"",
            "0,'=1+1",
            "-1,' @x",
            "-2,'-a",
            "-3,\"=\"\"007\"\"\"",
            "-4,12",
            "-5,é");
  }

  private byte[] write(boolean spreadsheet, String... texts) throws IOException {
    List<Object[]> rows =
        IntStream.range(0, texts.length).mapToObj(i -> new Object[] {-i, texts[i]}).toList();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CsvWriter writer = new CsvWriter(out, FIELDS, ',', true, spreadsheet);
    try (Reservation memory = reading.pool.reserve("rows");
        PartReader reader =
            MemoryTable.of("t", FIELDS, memory, rows).open(0, new int[] {0, 1}, memory)) {
      writer.write(reader.next());
    }
    writer.finish();
    return out.toByteArray();
  }
}

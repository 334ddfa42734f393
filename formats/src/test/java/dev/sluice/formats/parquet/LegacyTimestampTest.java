package dev.sluice.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.formats.DuckDb;
import dev.sluice.formats.TableReading;
import dev.sluice.formats.file.FileTable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LegacyTimestampTest {
  @RegisterExtension final TableReading reading = new TableReading();
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"TIMESTAMP_MS,TIMESTAMP_MILLIS", "TIMESTAMP,TIMESTAMP_MICROS"})
  void hasNoZoneButDescribeSaysThatItIsUtc(String type, String annotation) throws IOException {
    Path file =
        DuckDb.write(folder.resolve("t.parquet"), "SELECT " + type + " '2024-03-01 12:30' t");
    assertThat(reading.open(file).note(0)).isEmpty();

    dropLogicalTypes(file);
    FileTable table = reading.open(file);
    assertThat(reading.column(table, "t")).containsExactly(LocalDateTime.of(2024, 3, 1, 12, 30));
    assertThat(table.note(0)).contains(annotation, "UTC");
  }

  private static void dropLogicalTypes(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    ByteBuffer tail = ByteBuffer.wrap(bytes, bytes.length - 8, 8).slice();
    int length = tail.order(ByteOrder.LITTLE_ENDIAN).getInt(0);
    int start = bytes.length - 8 - length;
    FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(bytes, start, length));
    footer.schema.forEach(SchemaElement::unsetLogicalType);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, start);
    Util.writeFileMetaData(footer, out);
    tail.putInt(0, out.size() - start);
    out.write(bytes, bytes.length - 8, 8);
    Files.write(file, out.toByteArray());
  }
}

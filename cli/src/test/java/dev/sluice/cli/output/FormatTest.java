package dev.sluice.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.formats.file.BatchWriter;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** One huge value goes out in pieces, and is not first held in a form many times its size. */
class FormatTest {
  private int longestWrite;

  @Test
  void jsonEscapesALongTextInPieces() throws IOException {
    assertThat(write(Format.JSON, "\u0001\"😀x".repeat(100_000)))
        .isEqualTo("[\n{\"a\":\"" + "\\u0001\\\"😀x".repeat(100_000) + "\"}\n]\n");
    assertThat(longestWrite).isLessThan(400_000);
  }

  @Test
  void aTableDoesNotHoldBackAllLinesOfATallRow() throws IOException {
    String table = write(Format.TABLE, "x\n".repeat(30_000) + "wide");
    assertThat(table)
        .startsWith("+---+\n| a |\n+---+\n| x |\n")
        .endsWith("| x    |\n| wide |\n+------+\n");
    assertThat(table.lines().filter(line -> line.startsWith("| x"))).hasSize(30_000);
  }

  private String write(Format format, String value) throws IOException {
    ByteArrayOutputStream out =
        new ByteArrayOutputStream() {
          @Override
          public void write(byte[] bytes, int offset, int length) {
            longestWrite = Math.max(longestWrite, length);
            super.write(bytes, offset, length);
          }
        };
    try (MemoryPool pool = new MemoryPool(1 << 24);
        Reservation memory = pool.reserve("test")) {
      BatchBuffer row = new BatchBuffer(memory, List.of(Type.VARCHAR), 1);
      Values.set(row.column(0), 0, value);
      row.setRows(1);
      BatchWriter writer = format.open(out, List.of(new Field("a", Type.VARCHAR)), false);
      writer.write(row.view());
      writer.finish();
    }
    return out.toString(StandardCharsets.UTF_8);
  }
}

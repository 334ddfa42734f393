package dev.sluice.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Hashing;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Damages files at random. Each must then read, or fail with an error that names it. With
 * assertions on, a read outside a block fails the test too. {@code -Dmutations=N} tries more.
 */
class DamagedFilesTest {
  private static final int MUTATIONS = Integer.getInteger("mutations", 150);
  private static final long MOST_BYTES = 48 << 20;

  @RegisterExtension final TableReading reading = new TableReading();
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dictionary_snappy.parquet",
        "plain_none.parquet",
        "small_pages_lz4.parquet",
        "delta_v2_none.parquet",
        "split_v2_brotli.parquet",
        "int96_gzip.parquet",
        "lz4.arrow",
        "zstd.arrows",
        "legacy.arrows",
        "changing_dictionary.arrows"
      })
  void damageGivesAnErrorThatNamesTheFile(String name) throws IOException {
    byte[] original = Files.readAllBytes(TableReading.fixture(name));
    Path file = Files.write(folder.resolve(name), original);
    readAll(file);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int refused = 0;
    for (int seed = 0; seed < MUTATIONS; seed++) {
      Files.write(file, mutate(original, new SplittableRandom(seed)));
      long allocated = threads.getCurrentThreadAllocatedBytes();
      try {
        readAll(file);
      } catch (SluiceException e) {
        assertThat(e.code()).as("seed %d: %s", seed, e).isEqualTo(ErrorCode.BAD_FILE);
        assertThat(e).hasMessageContaining(name);
        refused++;
      } catch (RuntimeException | Error e) {
        throw new AssertionError("seed " + seed, e);
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - allocated;
      assertThat(allocated + reading.pool.peakBytes()).as("seed " + seed).isLessThan(MOST_BYTES);
    }
    assertThat(refused).isGreaterThan(MUTATIONS / 10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain_none.parquet", "legacy.arrows"})
  void textMustBeUtf8(String name) throws IOException {
    String bytes = Files.readString(TableReading.fixture(name), StandardCharsets.ISO_8859_1);
    // A lone continuation, an overlong form, a surrogate, a value past U+10FFFF, and a cut end.
    for (String bad :
        List.of("\200hort", "\300\257ort", "\355\240\200rt", "\364\220\200\200t", "shor\303")) {
      Path file = folder.resolve(name);
      Files.writeString(file, bytes.replace("short", bad), StandardCharsets.ISO_8859_1);
      assertThatThrownBy(() -> reading.column(reading.open(file), "text"))
          .hasMessageContainingAll(name, "not valid UTF-8");
    }
  }

  @Test
  void valuesMustLieInTheRangeThatThePlannerIsTold() throws IOException {
    String bytes =
        Files.readString(TableReading.fixture("plain_none.parquet"), StandardCharsets.ISO_8859_1);
    // 100 squared is 0x2710; this makes it 0x7F2710, which is more than the stated maximum.
    String damaged = bytes.replace("\20\47\0\0\0\0\0\0", "\20\47\177\0\0\0\0\0");
    Path file =
        Files.writeString(folder.resolve("a.parquet"), damaged, StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> reading.column(reading.open(file), "square"))
        .hasMessageContainingAll("a.parquet", "\"square\"", "outside the range");
  }

  private void readAll(Path file) {
    FileTable table = reading.open(file);
    int[] columns =
        IntStream.range(0, table.fields().size())
            .filter(c -> table.unreadable(c) == null)
            .toArray();
    reading.scan(table, columns, DamagedFilesTest::touch);
  }

  /** Follows every reference, as an operator would. */
  private static void touch(Batch batch) {
    Hashing.hash(batch, new long[batch.rows()]);
  }

  private static byte[] mutate(byte[] original, SplittableRandom random) {
    byte[] bytes = original.clone();
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int at = random.nextInt(bytes.length - 4);
      switch (random.nextInt(9)) {
        case 0 -> {
          return Arrays.copyOf(bytes, at);
        }
        case 1 -> ByteBuffer.wrap(bytes).putInt(at, 0xFFFFFF7F);
        case 2 -> ByteBuffer.wrap(bytes).putInt(at, -1);
        case 3 -> bytes[at] = 0;
        case 4, 5 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        default -> bytes[at] = (byte) random.nextInt();
      }
    }
    return bytes;
  }
}

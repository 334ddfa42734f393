package dev.sluice.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvFaultsTest extends CsvFixture {
  private static final String SPECIAL = ",\"\n\r;\t\\ .-e:/0\0\377";

  @Test
  void aMalformedRowIsReportedWithFileAndLine() {
    String rows = "a,b\r\n" + "1,\"two\nlines\"\r\n".repeat(500);

    assertFault(rows + "1,2,3\n" + rows, "line 1002 has 3 fields where 2 are expected");
    assertFault(rows + "1\n1,2,3\n", "line 1002 has 1 field where 2 are expected");
    assertFault(rows + "1,\"open\n2,x\n", "line 1002 opens a quote that is never closed");
    assertFault(rows + "1,\"a\"b\n", "line 1002 has a quoted field with text after");
    assertFault("\"a,b\n1,2\n", "line 1 opens a quote");
    assertFault("a" + ",".repeat(20_000), "line 1 has more than 16,384 fields");
    assertThatThrownBy(() -> open("\n\n")).hasMessageContaining("data.csv: it is empty");
    assertFault("PK\3\4\24\0\0\0\10\0 some archive with enough other bytes", "not a text file");
  }

  @Test
  void damagedUtf8IsNotTakenForACodePage() {
    byte[] bytes = "a,b\n1,é\n2,é\n3,?\n".getBytes(StandardCharsets.UTF_8);
    bytes[bytes.length - 2] = (byte) 0xE9;

    assertThatThrownBy(() -> open(bytes)).hasMessageContaining("line 4 is not valid UTF-8");
  }

  @ParameterizedTest
  @CsvSource({"GBK,喀冠汞克", "windows-1251,Москва", "ISO-8859-7,Αθήνα"})
  void anotherScriptIsNotTakenForWesternText(String charset, String city) throws IOException {
    byte[] bytes = ("n,city\n1," + city + "\n").getBytes(charset);

    assertThatThrownBy(() -> open(bytes)).hasMessageContainingAll("line 2", "encoding =>");
  }

  @Test
  void aByteThatTheCodePageLacksAsksForTheEncoding() {
    byte[] bytes = "a,b\n1,M\201ller\n".getBytes(StandardCharsets.ISO_8859_1);

    assertThatThrownBy(() -> show(open(bytes))).hasMessageContainingAll("line 2", "encoding =>");
    assertThat(show(open(bytes, "encoding", "cp850"))).endsWith("[[1, Müller]]");
  }

  @ParameterizedTest
  @CsvSource({"x-MacRoman", "IBM850"})
  void anotherWesternCodePageIsNotTakenForThatOfWindows(String charset) throws IOException {
    byte[] bytes = "n,name\n1,José\n2,René\n".getBytes(charset);
    assertThatThrownBy(() -> open(bytes)).hasMessageContainingAll("line 2", "encoding =>");
  }

  @Test
  void shortRowsAndCommentsAreAcceptedOnRequest() {
    assertFault("a,b\n1,2\n3\n", "null_padding => true");
    assertThat(read("a,b,c\n1,2,x\n3\n4,5\n", "null_padding", "true"))
        .isEqualTo("a BIGINT, b BIGINT, c VARCHAR: [[1, 2, x], [3, null, null], [4, 5, null]]");
    assertThat(read("#a,\"b\na,b\n1,#2\n# \"note\n3,4\n#", "comment", "#"))
        .isEqualTo("a BIGINT, b VARCHAR: [[1, #2], [3, 4]]");
    assertThat(read("a,b\n1.50,2\n", "all_varchar", "true", "types", "b INTEGER"))
        .isEqualTo("a VARCHAR, b INTEGER: [[1.50, 2]]");
  }

  @Test
  void oldWindowsFilesAreRead() throws IOException {
    assertThat(read("a,b\r\n1,2\r\n\032")).isEqualTo("a BIGINT, b BIGINT: [[1, 2]]");
    assertThat(show(open("n;v\né;1\u00A0234,50\n".getBytes("windows-1252"))))
        .isEqualTo("n VARCHAR, v DECIMAL(18, 2): [[é, 1234.50]]");
  }

  @Test
  void aTsvFileNeedNotQuoteItsQuotes() throws IOException {
    Path file =
        Files.writeString(folder.resolve("t.tsv"), "n\tt\n1\t\"Yes\" she said\n2\t\"open\n");
    assertThat(reading.column(reading.open(file), "t"))
        .containsExactly("\"Yes\" she said", "\"open");
  }

  @ParameterizedTest
  @CsvSource({"'\t',0", "'\t',50000", "|,0"})
  void twoStrayQuotesSwallowNoRows(String delimiter, int above) {
    String rows = "0,t,0\n".repeat(above) + "1,\"Untitled,4\n2,plain,5\n3,vinyl 12\",6\n";
    assertThat(reading.column(open(("id,t,n\n" + rows).replace(",", delimiter)), "t"))
        .hasSize(above + 3)
        .endsWith("\"Untitled", "plain", "vinyl 12\"");
  }

  @Test
  void aQuotedFieldMayStillHoldTabsAndLines() {
    for (String text : List.of("a\tb\nc", "a\nb\tc", "a\tb")) {
      assertThat(reading.column(open("n\tt\n1\t\"" + text + "\"\n2\tx\n"), "t"))
          .containsExactly(text, "x");
    }
  }

  @Test
  void anEmptyFileAmongOthersIsSkipped() throws IOException {
    Files.writeString(folder.resolve("part-0.csv"), "");
    Files.writeString(folder.resolve("part-1.csv"), "n\n7\n");
    assertThat(show(reading.open(folder))).isEqualTo("n BIGINT: [[7]]");
  }

  @Test
  void aRowMayBeLongerThanTheBuffer() {
    String text = "x\"\n".repeat(500_000);
    String file = "n,t\n1,a\n2,\"" + text.replace("\"", "\"\"") + "\"\n3,b\n";

    assertThat(reading.column(open(file), "t").equals(List.of("a", text, "b"))).isTrue();
  }

  @Test
  void aChangedFileIsNotRead() throws IOException {
    FileTable table = open("a\n1\n");
    Files.writeString(folder.resolve("data.csv"), "a\n22\n");

    assertThatThrownBy(() -> reading.allRows(table)).hasMessageContaining("changed");
  }

  /** The quoted texts hold lines that look like rows, so guesses at a range's start go wrong. */
  @Test
  void rangesGiveTheSameRowsWhereverTheyAreCut() {
    List<String> pieces = List.of("\n", "\r\n", "7,x\n", "8,\"", "\"", ",", "y");
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      StringBuilder file = new StringBuilder("n,t\n");
      List<List<Object>> expected = new ArrayList<>();
      for (long n = 0; n < 20; n++) {
        String text =
            random
                .ints(random.nextInt(8), 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(Collectors.joining());
        expected.add(List.of(n, text));
        file.append(n + ",\"" + text.replace("\"", "\"\"") + "\"");
        file.append(List.of("\n", "\r\n", "\r", "\n\n").get(random.nextInt(4)));
      }

      Table table = openInRanges(file.toString().getBytes(StandardCharsets.UTF_8), 1 + seed);

      assertThat(reading.allRows(table)).as("seed %d", seed).isEqualTo(expected);
    }
  }

  /** Assertions are on, so a read out of bounds would be an AssertionError. */
  @Test
  void aMutatedFileIsReadOrRefusedByName() throws IOException {
    String text =
        "id,name,price,day,at\n"
            + "1,\"Zoë \"\"Z\"\"\n\",\"1,234.5\",3 Mar 2024,2024-01-02T03:04:05.678+01:00\n"
                .repeat(3)
            + "-2,€,1e-3,13/1/2024,2024-01-02 3:04 PM UTC";
    byte[] plain = text.getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(plain);
    }
    byte[] wide = text.getBytes(StandardCharsets.UTF_16);
    List<byte[]> files =
        List.of(plain, plain, plain, wide, zipped.toByteArray(), Zstd.compress(plain));
    int refused = 0;
    for (int seed = 0; seed < 600; seed++) {
      byte[] mutated = mutate(files.get(seed % files.size()), new Random(seed));
      try {
        reading.allRows(openInRanges(mutated, 64));
      } catch (SluiceException e) {
        assertThat(e.code()).as("seed %d", seed).isEqualTo(ErrorCode.BAD_FILE);
        assertThat(e).hasMessageContaining("data.csv");
        refused++;
      }
    }
    assertThat(refused).isBetween(150, 550);
  }

  private static byte[] mutate(byte[] file, Random random) {
    int length = random.nextInt(4) == 0 ? 1 + random.nextInt(file.length) : file.length;
    byte[] bytes = Arrays.copyOf(file, length);
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int special = SPECIAL.charAt(random.nextInt(SPECIAL.length()));
      bytes[random.nextInt(length)] = (byte) (random.nextBoolean() ? special : random.nextInt());
    }
    return bytes;
  }

  private void assertFault(String text, String message) {
    assertThatThrownBy(() -> openInRanges(text.getBytes(StandardCharsets.UTF_8), 100))
        .isInstanceOf(SluiceException.class)
        .hasMessageContainingAll("data.csv", message);
  }
}

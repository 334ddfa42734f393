package dev.sluice.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Field;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvDialectTest extends CsvFixture {
  private static final String CLEAN = "id,name,price\n1,Chloé,1200.50\n2,\"Weiß, K.\",-0.25\n3,,\n";
  private static final String TABLE =
      "id BIGINT, name VARCHAR, price DECIMAL(18, 2): "
          + "[[1, Chloé, 1200.50], [2, Weiß, K., -0.25], [3, null, null]]";

  static Stream<String> savedOtherwise() {
    String tabs = "id\tname\tprice\n1\tChloé\t1200.50\n2\tWeiß, K.\t-0.25\n3\t\t\n";
    return Stream.of(
        CLEAN,
        CLEAN.strip(),
        "\uFEFF" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n2", "\n,,\n \n\n2") + "\n,,\n",
        "Prices\n" + CLEAN,
        "Prices,,\nAs of,2024-01-31\n,,\n" + CLEAN,
        "Prices, net\n\n" + CLEAN,
        "# made by a script\n" + CLEAN,
        CLEAN.replace("id,name,", " id , name,"),
        CLEAN.replace("1200.50", "\"1,200.50\""),
        tabs,
        tabs.replace('\t', '|'),
        "sep=:\n" + tabs.replace('\t', ':'),
        "id;name;price\n1;Chloé;1.200,50\n2;Weiß, K.;-0,25\n3;;\n",
        "id, name, price\n1, Chloé, 1200.50\n2,\"Weiß, K.\", -0.25\n3,,\n",
        "id, name, price\n1, Chloé, 1200.50\n2, \"Weiß, K.\", -0.25\n3, , \n",
        "'id','name','price'\n'1','Chloé','1200.50'\n'2','Weiß, K.','-0.25'\n'3','',''\n"
            .replace('\'', '"'));
  }

  @ParameterizedTest
  @MethodSource("savedOtherwise")
  void givesTheSameTableAsTheCleanFile(String text) {
    assertThat(read(text)).isEqualTo(TABLE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void detectsTheEncoding(String charset) {
    assertThat(show(open(CLEAN.getBytes(Charset.forName(charset))))).isEqualTo(TABLE);
  }

  @ParameterizedTest
  @CsvSource({"windows-1251,Москва", "Shift_JIS,ソ表", "IBM037,Köln", "UTF-16LE,𝄞"})
  void takesAStatedEncoding(String charset, String city) {
    byte[] bytes =
        ("n,city\n" + ("1," + city + "\n").repeat(9000)).getBytes(Charset.forName(charset));

    assertThat(reading.column(open(bytes, "encoding", charset), "city"))
        .hasSize(9000)
        .containsOnly(city);
  }

  @Test
  void unpacksZstdAndEveryMemberOfGzip() throws IOException {
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    for (String line : CLEAN.split("(?<=\n)")) {
      try (OutputStream member = new GZIPOutputStream(members)) {
        member.write(line.getBytes(StandardCharsets.UTF_8));
      }
    }

    assertThat(show(open(members.toByteArray()))).isEqualTo(TABLE);
    assertThat(show(open(Zstd.compress(CLEAN.getBytes(StandardCharsets.UTF_16))))).isEqualTo(TABLE);
  }

  @Test
  void readsQuotes() {
    assertThat(
            reading.column(
                open("n,t\n1,\"a\r\nb\"\n2,\"\"\"x\"\"\"\n3,5\" disk\n4,\"\"\n5,\n"), "t"))
        .containsExactly("a\r\nb", "\"x\"", "5\" disk", "", null);
    assertThat(reading.column(open("n,t\n1,\"say \\\"hi\\\", \\\\ \\n\"\n"), "t"))
        .containsExactly("say \"hi\", \\ \\n");
    assertThat(reading.column(open("n,t\n1,\"C:\\\"\n"), "t")).containsExactly("C:\\");
    assertThat(reading.column(open("n\tt\n1\t\"A\" side\n", "quote", ""), "t"))
        .containsExactly("\"A\" side");
  }

  @Test
  void findsOutWhetherThereIsAHeader() {
    assertThat(read("1,a\n2,b\n")).isEqualTo("column1 BIGINT, column2 VARCHAR: [[1, a], [2, b]]");
    assertThat(read("1.5\n2\n")).isEqualTo("column1 DECIMAL(18, 1): [[1.5], [2.0]]");
    assertThat(read("a,b\n")).isEqualTo("a VARCHAR, b VARCHAR: []");
    assertThat(read("a,b\nc,d\n")).isEqualTo("a VARCHAR, b VARCHAR: [[c, d]]");
    assertThat(read("land,2022,2023\nx,1,2\n"))
        .startsWith("land VARCHAR, 2022 BIGINT, 2023 BIGINT");
    assertThat(read("a,b\nc,d\n", "header", "false")).endsWith("[[a, b], [c, d]]");
    assertThat(read("a,b\nc,d\n", "names", "x, y"))
        .isEqualTo("x VARCHAR, y VARCHAR: [[a, b], [c, d]]");
    assertThat(read("a,b\n1,d\n", "names", "x, y")).isEqualTo("x BIGINT, y VARCHAR: [[1, d]]");
  }

  @Test
  void makesNamesUnique() {
    assertThat(open("a,,A,a_2,a\n1,2,3,4,5\n").fields())
        .extracting(Field::name)
        .containsExactly("a", "column2", "A_3", "a_2", "a_4");
  }

  @Test
  void takesNoRowOfDataForATitle() {
    assertThat(read("price\n1,5\n2,25\n")).isEqualTo("price DECIMAL(18, 2): [[1.50], [2.25]]");
    assertThat(read("a,b,c\n\nx,y,z\n1,2,3\n")).endsWith("[[x, y, z], [1, 2, 3]]");
    assertThatThrownBy(() -> open("name\nSmith, J\nDoe, K\n"))
        .hasMessageContaining("line 2 has 2 fields");
    assertThatThrownBy(() -> open("a,b\n1,2,3\n4,5,6\n"))
        .hasMessageContaining("line 2 has 3 fields");
  }

  @Test
  void obeysOptions() {
    assertThat(
            read(
                "junk\"\n1,2\na b\n\\N 'x y'\n2 \n",
                "skip",
                "2",
                "sep",
                " ",
                "quote",
                "'",
                "nullstr",
                "\\N"))
        .isEqualTo("a BIGINT, b VARCHAR: [[null, x y], [2, ]]");
    assertThat(read("a,b\n,\n\n1,2\n", "skip_blank_rows", "false"))
        .endsWith("[[null, null], [1, 2]]");
    assertThat(read("a\n\n1\n", "skip_blank_rows", "false")).endsWith("[[null], [1]]");
  }

  @Test
  void describesWhatItFound() {
    FileTable table =
        open(
            "Title\n\nn;p;d\n1;0,5;1/2/2024\n;;\né;1;1/2/2024\n"
                .getBytes(StandardCharsets.ISO_8859_1));

    assertThat(table.note(0))
        .endsWith(
            "file: delimiter ';', windows-1252, header, starts on line 3, blank rows skipped: 1");
    assertThat(table.note(1)).isEqualTo("decimal comma");
    assertThat(table.note(2)).contains("dateformat => '%d/%m/%Y'");
    assertThat(table.ambiguity(2)).contains("dateformat");
    assertThat(table.ambiguity(0)).isNull();
    assertThat(open("k,n\na,1\nTotal,1\n").note(0)).contains("the last row may be a total");
    assertThat(open("k,n\nTotal,1\na,1\n").note(0)).endsWith("header");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "delimiter#ab#give one ASCII character",
        "delimiter#\"#must differ",
        "header#maybe#give true or false",
        "skip#-1#give a number of lines",
        "encoding#klingon#give a name such as",
        "names#x#1 names for the 3 columns",
        "types#cost DATE#names cost, but the columns are id, name, price",
        "types#BLOB, DATE, DATE#BLOB is not a type",
        "dateformat#dd/MM#as in '%d/%m/%Y'",
        "colour#red#Unknown CSV option colour"
      })
  void refusesBadOptions(String name, String value, String message) {
    assertThatThrownBy(() -> open(CLEAN, name, value))
        .isInstanceOf(SluiceException.class)
        .hasMessageContaining(message);
  }
}

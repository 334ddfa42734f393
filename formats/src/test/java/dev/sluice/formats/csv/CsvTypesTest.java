package dev.sluice.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.vector.Type;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTypesTest extends CsvFixture {
  /** The values of one column are given between semicolons. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1; -2 ;+3                                | BIGINT [1, -2, 3]
          9223372036854775807;-9223372036854775808 | BIGINT [9223372036854775807, -9223372036854775808]
          1;9223372036854775808                    | DECIMAL(38, 0) [1, 9223372036854775808]
          1;-18446744073709551617                  | DECIMAL(38, 0) [1, -18446744073709551617]
          1;.25;−3.5                               | DECIMAL(18, 2) [1.00, 0.25, -3.50]
          (1,200.5);7.25-                          | DECIMAL(18, 2) [-1200.50, -7.25]
          1;(2)                                    | VARCHAR [1, (2)]
          1,234;5                                  | BIGINT [1234, 5]
          1.234;5                                  | DECIMAL(18, 3) [1.234, 5.000]
          1 234,5;1'000,25                         | DECIMAL(18, 2) [1234.50, 1000.25]
          0.30000000000000004;2                    | DOUBLE [0.30000000000000004, 2.0]
          1e3;-2.5E-2;NaN;-inf                     | DOUBLE [1000.0, -0.025, NaN, -Infinity]
          1;1e999                                  | VARCHAR [1, 1e999]
          Nan;Inf                                  | VARCHAR [Nan, Inf]
          12;007                                   | VARCHAR [12, 007]
          12;+4930123                              | VARCHAR [12, +4930123]
          192.168.100.200                          | VARCHAR [192.168.100.200]
          101,102,103;104;105,106                  | VARCHAR [101,102,103, 104, 105,106]
          101,102;205,207                          | VARCHAR [101,102, 205,207]
          99,100,101                               | VARCHAR [99,100,101]
          601 234 567                              | VARCHAR [601 234 567]
          101,102;250,500                          | BIGINT [101102, 250500]
          101,102,103;201,202,203;301,002,303      | BIGINT [101102103, 201202203, 301002303]
          101,102,103;1,234                        | BIGINT [101102103, 1234]
          1,23,4;1.;-                              | VARCHAR [1,23,4, 1., -]
          TRUE;false                               | BOOLEAN [true, false]
          true;1                                   | VARCHAR [true, 1]
          2024-02-29;1969/1/2;01.03.2024           | DATE [2024-02-29, 1969-01-02, 2024-03-01]
          1-Mar-2024;March 2, 2024;3 sept 2024     | DATE [2024-03-01, 2024-03-02, 2024-09-03]
          1/2/2024;13/2/2024                       | DATE [2024-02-01, 2024-02-13]
          1/2/2024;2/13/2024                       | DATE [2024-01-02, 2024-02-13]
          1/2/2024;3/4/2024                        | VARCHAR [1/2/2024, 3/4/2024]
          13/2/2024;2/13/2024                      | VARCHAR [13/2/2024, 2/13/2024]
          2023-02-28;2023-02-29                    | VARCHAR [2023-02-28, 2023-02-29]
          13/02/24                                 | VARCHAR [13/02/24]
          2024-01-02;2024-01-02T03:04:05.25        | TIMESTAMP [2024-01-02T00:00, 2024-01-02T03:04:05.250]
          1/13/2024 12:05 AM;1/13/2024 1:05:00 pm  | TIMESTAMP [2024-01-13T00:05, 2024-01-13T13:05]
          2024-01-02 00:30+01;2024-01-02T00:30Z    | TIMESTAMP WITH TIME ZONE [2024-01-01T23:30:00Z, 2024-01-02T00:30:00Z]
          2024-01-02 00:30;2024-01-02 00:30Z       | VARCHAR [2024-01-02 00:30, 2024-01-02 00:30Z]
          09:30;23:59:59.999999                    | TIME [09:30, 23:59:59.999999]
          1:30;2:15                                | VARCHAR [1:30, 2:15]
          123;456;078                              | VARCHAR [123, 456, 078]
          -12;-34;-05                              | VARCHAR [-12, -34, -05]
          12;34;5:;6/                              | VARCHAR [12, 34, 5:, 6/]
          1.50;2.25;10.5;1234                      | DECIMAL(18, 2) [1.50, 2.25, 10.50, 1234.00]
          12345678;99999999;123456789              | BIGINT [12345678, 99999999, 123456789]
          1e100;1e200;1e900                        | VARCHAR [1e100, 1e200, 1e900]
          2024-01-01;2024-01-02;2024-13-01         | VARCHAR [2024-01-01, 2024-01-02, 2024-13-01]
          2024-01-01;2024-01-02 23:59:58           | TIMESTAMP [2024-01-01T00:00, 2024-01-02T23:59:58]
          2024-01-01 01:00:00;2024-01-01 24:00:00  | VARCHAR [2024-01-01 01:00:00, 2024-01-01 24:00:00]
          """)
  void aTypeFitsAllValues(String values, String expected) {
    assertThat(column(values)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1/2/2024;2024-03-04 | dateformat      | %d/%m/%Y         | DATE [2024-02-01, 2024-03-04]
          20240102            | dateformat      | %Y%m%d           | DATE [2024-01-02]
          1/2/99 3h           | timestampformat | %m/%d/%y %Hh     | TIMESTAMP [1999-01-02T03:00]
          1,234               | decimal         | ,                | DECIMAL(18, 3) [1.234]
          101,102,103         | thousands       | ,                | BIGINT [101102103]
          1.234               | thousands       | .                | BIGINT [1234]
          007;1e2;3.0         | types           | v SMALLINT       | SMALLINT [7, 100, 3]
          1.005;-1.005        | types           | v DECIMAL(3, 2)  | DECIMAL(3, 2) [1.01, -1.01]
          1.50                | types           | BIGINT, VARCHAR  | VARCHAR [1.50]
          1;0;true            | types           | V boolean        | BOOLEAN [true, false, true]
          """)
  void optionsStateTheSpelling(String values, String option, String setting, String expected) {
    assertThat(column(values, option, setting)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1;128                       | TINYINT       | line 3 has '128' in column v
          1;1.5                       | BIGINT        | line 3 has '1.5' in column v
          1;10                        | DECIMAL(3, 2) | line 3 has '10' in column v
          2024-01-02;2024-01-02 03:04 | DATE          | line 3 has '2024-01-02 03:04'
          1/2/2024                    | DATE          | dateformat
          """)
  void aValueThatDoesNotFitItsStatedTypeIsAnError(String values, String type, String message) {
    assertThatThrownBy(() -> column(values, "types", "v " + type)).hasMessageContaining(message);
  }

  @Test
  void otherColumnsDecideBetweenDecimalsAndThousands() {
    assertThat(read("a;b\n1.234;0,5\n")).endsWith("[[1234, 0.5]]");
    assertThat(read("a;b\n1.234;0.5\n")).startsWith("a DECIMAL(18, 3)");
    assertThat(open("a;b\n1.234;x\n").note(0)).startsWith("text, because the point or comma");
    assertThat(open("a\tb\nx\t1.234\n").note(1)).startsWith("the point is taken to mark decimals");
  }

  @Test
  void addressesAreNotNumbersWherePointsMarkThousands() {
    assertThat(read("a;b;c\n255.255.255.128;10.100.200.150;1.234.567\n"))
        .startsWith("a VARCHAR, b VARCHAR, c BIGINT");
    assertThat(read("a;b\n255.255.255.128;1.234\n", "decimal", ","))
        .startsWith("a VARCHAR, b BIGINT");
    assertThat(open("x;a\n0,5;255.255.255.128\n").note(1)).contains("address", "thousands =>");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"$5", "-$1,200.50", "(£7)", "5 €", "12%", "USD 5", "R$ 5,00", "1/2/24", "NA"})
  void describeSaysWhyWhatLooksLikeAValueIsText(String value) {
    assertThat(open("n;v\n1;" + value + "\n2;" + value + "\n").note(1))
        .startsWith("text, because of '" + value + "'");
    assertThat(open("n;v\n1;A5\n").note(1)).isEmpty();
  }

  @Test
  void severalTextsMayMeanNull() {
    String list = String.join(FileFormat.LIST_SEPARATOR, "NA", "-9,99", "–");
    byte[] file = "n;t\nNA;–\n-9,99;\"NA\"\n1;NA,-9\n".getBytes(WesternText.CHARSET);
    assertThat(show(open(file, "nullstr", list)))
        .isEqualTo("n BIGINT, t VARCHAR: [[null, null], [null, NA], [1, NA,-9]]");
    assertThatThrownBy(() -> open(file, "dateformat", list)).hasMessageContaining("not a list");
  }

  @Test
  void theLastRowCountsAsMuchAsTheFirst() {
    String numbers = "n,v\n" + "1,2\n".repeat(200_000);

    assertThat(open(numbers + "1,2.5\n").fields().get(1).type()).isEqualTo(Type.decimal(18, 1));
    assertThat(open(numbers + "1,n/a\n").note(1)).isEqualTo("text, because of 'n/a'");
  }

  @Test
  void aColumnCanBeHadAsItIsSpelled() {
    FileTable table = open("a,b\n1.50,\n");

    assertThat(show(table.withTextColumn(0))).isEqualTo("a VARCHAR, b VARCHAR: [[1.50, null]]");
    assertThat(List.of(table.isAllNull(0), table.isAllNull(1))).containsExactly(false, true);
  }

  @Test
  void doublesAreRoundedAsTheJdkRoundsThem() {
    Random random = new Random(1);
    List<String> texts = new ArrayList<>(List.of("9007199254740993", "4.9e-324", "-0.0", "1e23"));
    for (int i = 0; i < 50_000; i++) {
      String digits = Long.toUnsignedString(random.nextLong() >>> random.nextInt(20));
      texts.add(digits + "e" + (random.nextInt(240) - 120));
    }

    assertThat(reading.column(open("v\n" + String.join("\n", texts)), "v"))
        .isEqualTo(texts.stream().map(Double::valueOf).toList());
  }

  @Test
  void datesAreCountedAsTheJdkCountsThem() {
    List<LocalDate> days =
        LocalDate.of(1, 1, 1).datesUntil(LocalDate.of(9999, 12, 31), Period.ofDays(97)).toList();
    String text =
        days.stream().map(LocalDate::toString).collect(Collectors.joining("\n", "v\n", ""));

    assertThat(reading.column(open(text), "v")).isEqualTo(days);
  }

  private String column(String values, String... options) {
    String rows =
        Stream.of(values.split(";")).map(v -> "1,\"" + v + "\"\n").collect(Collectors.joining());
    FileTable table = open("n,v\n" + rows, options);
    return table.fields().get(1).type() + " " + reading.column(table, "v");
  }
}

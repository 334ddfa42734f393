package dev.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.cli.output.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  private static final String JOIN =
      "SELECT name, price FROM items JOIN prices USING (id) ORDER BY id";

  @TempDir Path folder;

  private record Outcome(int status, String out, String err) {}

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(
        folder.resolve("items.csv"), "id,name\n1,日本茶\n2,\"=1+1, \"\"or\"\"\nso\"\n3,\033[2J\n");
    Files.writeString(folder.resolve("prices.csv"), "id,price\n1,120\n2,\n3,5\n");
  }

  @Test
  void aTableIsAlignedAndHarmless() {
    assertThat(run("-e", JOIN))
        .isEqualTo(
            new Outcome(
                0,
                """
        +------------+-------+
        | name       | price |
        +------------+-------+
        | 日本茶     |   120 |
        | =1+1, "or" |  NULL |
        | so         |       |
        | \\u001b[2J  |     5 |
        +------------+-------+
        """,
                ""));
  }

  @Test
  void csvIsExactExceptOnATerminal() {
    assertThat(run("--format", "csv", "-e", JOIN).out())
        .isEqualTo("name,price\n日本茶,120\n\"=1+1, \"\"or\"\"\nso\",\n\"\033[2J\",5\n");
    assertThat(runIn("", "1", "--format", "csv", "-e", JOIN).out())
        .contains("日本茶", "\\u001b[2J")
        .doesNotContain("\033");
    assertThat(run("--format", "spreadsheet", "-e", JOIN).out()).contains("'=1+1");
  }

  @Test
  void jsonLosesNothing() {
    assertThat(
            run(
                    "--format",
                    "json",
                    "-e",
                    "SELECT 1.50 AS a, CAST('NaN' AS DOUBLE) AS a, NULL AS b, 'x\"\\' || chr(10) AS c")
                .out())
        .isEqualTo("[\n{\"a\":1.50,\"a_2\":\"NaN\",\"b\":null,\"c\":\"x\\\"\\\\\\n\"}\n]\n");
    assertThat(run("--format", "json", "-e", "SELECT 1 WHERE false").out()).isEqualTo("[]\n");
  }

  @Test
  void inputsRunInOrderUntilOneFails() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("script.sql"),
            "SELECT * FROM t;\n\nSELECT id,\n\tnmae FROM items;\nSELECT 2");

    Outcome outcome =
        run(
            "--format",
            "csv",
            "-e",
            "CREATE TABLE t AS SELECT 1 AS one",
            "-f",
            script.toString(),
            "-e",
            "SELECT 3");

    assertThat(outcome.status()).isEqualTo(ExitStatus.MISTAKE);
    assertThat(outcome.out()).isEqualTo("one\n1\n");
    assertThat(outcome.err())
        .startsWith("Error 42703: ")
        .containsIgnoringCase("did you mean")
        .endsWith("(" + script + ", line 4, column 2)\n   nmae FROM items\n   ^\n");
  }

  @Test
  void aPipeMayHoldStatementsAndCommands() {
    assertThat(runIn("!outputformat csv\nSELECT 1 AS a;\n!quit\nSELECT 2;", ""))
        .isEqualTo(new Outcome(0, "a\n1\n", ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 | nowhere -e 1                | nowhere
      1 | -f nothing.sql              | nothing.sql
      1 | --set treads=2 -e 1         | treads
      1 | --set threads -e 1          | NAME=VALUE
      1 | jdbc:sluice://nonsense -e 1 | HOST:PORT
      1 | serve . --host 0.0.0.0      | --users
      1 | serve . --port 70000        | --port
      1 | simulate . --workers 0 -e 1 | --workers
      2 | --format xml                | xml
      2 | --frobnicate                | frobnicate
      """)
  void badInputGetsAMessageAndAStatus(int status, String arguments, String cause) {
    Outcome outcome = runExactly("", "", arguments.split(" "));

    assertThat(outcome.status()).isEqualTo(status);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err())
        .startsWith("Error")
        .contains(cause)
        .doesNotContain("\tat ", "Exception");
  }

  @ParameterizedTest
  @CsvSource({
    "Broken pipe, 141, ''",
    "No space left on device, 3, Error 58030: Cannot write the output: No space left on device"
  })
  void onlyAClosedPipeEndsQuietly(String cause, int status, String message) {
    StringWriter err = new StringWriter();
    OutputStream failing =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException(cause);
          }
        };

    assertThat(
            Main.run(
                new Console(InputStream.nullInputStream(), failing, new PrintWriter(err), ""),
                "-e",
                "SELECT 1"))
        .isEqualTo(status);
    assertThat(err.toString().strip()).isEqualTo(message);
  }

  @Test
  void realAndSimulatedRunsSaveProfiles() {
    Path real = folder.resolve("real.html");
    Path simulated = folder.resolve("simulated.html");

    run("--profile", real.toString(), "-e", JOIN);
    Outcome outcome =
        runExactly(
            "",
            "",
            "simulate",
            folder.toString(),
            "--workers",
            "4",
            "--profile",
            simulated.toString(),
            "-e",
            JOIN);

    assertThat(outcome.out()).matches("(?s).*speed-up [\\d.]+ on 4 simulated workers\n");
    assertThat(real).content().contains("<svg", "SELECT name");
    assertThat(simulated).content().contains("<svg", "simulated");
  }

  private Outcome run(String... arguments) {
    return runIn("", "", arguments);
  }

  private Outcome runIn(String input, String terminals, String... arguments) {
    return runExactly(
        input,
        terminals,
        Stream.concat(Stream.of(folder.toString()), Stream.of(arguments)).toArray(String[]::new));
  }

  private static Outcome runExactly(String input, String terminals, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
    int status = Main.run(new Console(in, out, new PrintWriter(err), terminals), arguments);
    return new Outcome(status, out.toString(StandardCharsets.UTF_8), err.toString());
  }
}

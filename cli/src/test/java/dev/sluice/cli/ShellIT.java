package dev.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The shell in a real pseudo-terminal, which util-linux's {@code script} provides. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ShellIT {
  private static final String PROMPT = "sluice> ";
  private static final String CONTROL_C = "\003";
  private static final String CONTROL_D = "\004";
  private static final String UP = "\033OA";

  @TempDir Path folder;
  @TempDir Path home;
  private Child shell;

  @AfterEach
  void stop() {
    if (shell != null) {
      shell.close();
    }
  }

  @Test
  void aWholeSitting() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/script")));
    Files.writeString(
        folder.resolve("airports.csv"),
        IntStream.range(0, 1000)
            .mapToObj(n -> n + ",\033[31m\n")
            .collect(Collectors.joining("", "altitude,name\n", "")));
    assertThat(start()).doesNotContainIgnoringCase("warn").doesNotContain("SLF4J");

    shell.type("SELECT count(*) FROM airp\t\rWHERE alti\t< 42 AND name <> 'back\\';\r");
    assertThat(shell.await("1 row \\([\\d.]+ s\\)")).containsPattern("\\| +42 \\|");

    assertThat(enter("SELECT name FROM airports LIMIT 1;"))
        .contains("| \\u001b[31m |")
        .doesNotContain("\033[31m");
    assertThat(enter("SELECT nmae FROM airports;"))
        .containsIgnoringCase("did you mean")
        .contains("\n  SELECT nmae FROM airports\r\n         ^")
        .doesNotContain("\tat ");
    assertThat(enter("!tables")).contains("| airports");

    shell.type(
        "SELECT count(*) FROM airports a, airports b, airports c, airports d "
            + "WHERE (a.altitude * b.altitude + c.altitude * d.altitude) % 7 = 3;\r");
    shell.await("\\[[#.]+] +\\d+%");
    shell.type(CONTROL_C);
    shell.await("(?s)Error 57014.*" + PROMPT);
    assertThat(enter("SELECT 6 * 7 * 1000 AS answer;")).contains("42000");
    shell.type("!quit\r");
    assertThat(shell.process.waitFor()).isZero();

    start();
    shell.type(UP + UP + "\r");
    shell.await("(?s)42000.*" + PROMPT);
    shell.type(CONTROL_D);
    assertThat(shell.process.waitFor()).isZero();
  }

  /** A script's background job ignores SIGINT, and so would its children: env undoes that. */
  private String start() throws IOException {
    shell =
        new Child(
            home,
            "exec env --default-signal=INT script -qefc 'stty rows 40 cols 200; exec \"%s\" \"%s\"' /dev/null"
                .formatted(Child.SLUICE, folder));
    return shell.await(PROMPT);
  }

  private String enter(String line) throws IOException {
    shell.type(line + "\r");
    return shell.await("(?s)(\\d s\\)|Error).*" + PROMPT);
  }
}

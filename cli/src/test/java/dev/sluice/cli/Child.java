package dev.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A process that a test types into and reads from, with its errors among its output. */
final class Child implements AutoCloseable {
  /** The command as it is packaged. */
  static final String SLUICE = Path.of("target/dist/bin/sluice").toAbsolutePath().toString();

  final Process process;
  private final Reader output;
  private final StringBuilder unmatched = new StringBuilder();

  /** Runs a line of the system's shell, with history and caches kept out of the user's home. */
  Child(Path home, String line) throws IOException {
    ProcessBuilder builder = new ProcessBuilder("bash", "-c", line).redirectErrorStream(true);
    builder
        .environment()
        .putAll(
            Map.of(
                "TERM",
                "xterm",
                "SHELL",
                "/bin/sh",
                "XDG_STATE_HOME",
                home.toString(),
                "XDG_CACHE_HOME",
                Path.of("target/cache").toAbsolutePath().toString(),
                "SLUICE_CLUSTER_LIB",
                Path.of("../cluster/target/lib").toAbsolutePath().toString()));
    process = builder.start();
    output = new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8);
  }

  void type(String keys) throws IOException {
    process.getOutputStream().write(keys.getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
  }

  /** Reads until the pattern appears, and gives all that came since the last call. */
  String await(String regex) throws IOException {
    Matcher matcher = Pattern.compile(regex).matcher(unmatched);
    while (!matcher.reset().find()) {
      int c = output.read();
      assertThat(c).as("waiting for %s after %s", regex, unmatched).isNotNegative();
      unmatched.append((char) c);
    }
    String seen = unmatched.toString();
    unmatched.setLength(0);
    return seen;
  }

  /** All further output, which ends when the process does. */
  String rest() throws IOException {
    return new BufferedReader(output).lines().collect(Collectors.joining("\n"));
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }
}

package dev.sluice.sqltests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each {@link Script} under {@code src/test/scripts} on an empty folder, to which it may COPY:
 * once with the default batch size, and once with batches of one row.
 */
class ScriptsTest {
  static final Path ROOT = Path.of("src/test/scripts");

  /** The system property {@code scripts} picks some by a part of their path. */
  static List<String> scripts() throws IOException {
    String wanted = System.getProperty("scripts", "");
    try (Stream<Path> files = Files.walk(ROOT)) {
      return files
          .map(file -> ROOT.relativize(file).toString())
          .filter(name -> name.endsWith(".sql") && name.contains(wanted))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("scripts")
  void givesWhatItsCommentsSay(String name, @TempDir Path temp) throws Exception {
    Script script = new Script(ROOT.resolve(name));
    for (String settings : List.of("threads=2", "threads=2;batchRows=1")) {
      try (TestDatabase database =
          new TestDatabase(Files.createTempDirectory(temp, "data"), settings)) {
        List<String> failures = script.run(database.connection());
        if (!failures.isEmpty()) {
          throw new AssertionError("With " + settings + ":" + String.join("\n", failures));
        }
      }
    }
  }
}

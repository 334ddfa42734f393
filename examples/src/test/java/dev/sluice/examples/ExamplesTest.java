package dev.sluice.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class ExamplesTest {
  private static final Path HOME = Path.of(Files.exists(Path.of("model.json")) ? "." : "examples");
  private static final String[] DATA = {HOME.resolve("data").toString()};

  @Test
  void modelFile() throws Throwable {
    assertThat(linesOf(() -> ModelFile.main(new String[] {HOME.resolve("model.json").toString()})))
        .containsExactly("kettle 119.70", "mug 60.00", "teapot 24.50");
  }

  @Test
  void ownTables() throws Throwable {
    List<String> lines = linesOf(() -> OwnTables.main(DATA));
    assertThat(lines).endsWith("Ada 5", "Cleo 7");
    assertThat(lines.get(0)).startsWith("SluiceRegion(").contains("Sort", "Aggregate", "Join");
    assertThat(lines).anyMatch(line -> line.contains("JdbcFilter") && line.contains("'NO'"));
  }

  @Test
  void relNodeToArrow() throws Throwable {
    assertThat(linesOf(() -> RelNodeToArrow.main(DATA)))
        .containsExactly("name\torders", "kettle\t2", "mug\t2", "teapot\t1");
  }

  private static List<String> linesOf(Executable program) throws Throwable {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      program.execute();
    } finally {
      System.setOut(console);
    }
    return printed.toString(StandardCharsets.UTF_8).lines().toList();
  }
}

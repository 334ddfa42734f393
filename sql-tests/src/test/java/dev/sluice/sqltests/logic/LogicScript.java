package dev.sluice.sqltests.logic;

import java.io.IOException;
import java.io.LineNumberReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Reads a script of SQL Logic Test. Of the records that are meant only for some databases, it keeps
 * those for PostgreSQL.
 */
final class LogicScript {
  private static final String DIALECT = "postgresql";

  /** A record of a script. */
  sealed interface Step {
    /** The line on which it starts. */
    int line();

    String sql();
  }

  /** A statement that must succeed, or must fail. */
  record Command(int line, String sql, boolean succeeds) implements Step {}

  /**
   * A query and its answer.
   *
   * @param types a letter for each column: I for integer, R for real, T for text
   * @param sort nosort, rowsort or valuesort
   * @param answer a line for each value, or one with their number and hash
   */
  record Question(int line, String sql, String types, String sort, List<String> answer)
      implements Step {}

  private LogicScript() {}

  static List<Step> read(Path file) throws IOException {
    List<Step> steps = new ArrayList<>();
    Deque<String> block = new ArrayDeque<>();
    try (LineNumberReader reader =
        new LineNumberReader(Files.newBufferedReader(file, StandardCharsets.ISO_8859_1))) {
      int start = 0;
      for (String line = ""; line != null; ) {
        start = block.isEmpty() ? reader.getLineNumber() + 1 : start;
        line = reader.readLine();
        if (line != null && !line.isEmpty()) {
          if (!line.startsWith("#")) {
            block.add(line);
          }
          continue;
        }
        if (applies(block)) {
          if (block.getFirst().startsWith("halt")) {
            break;
          }
          parse(start, block).ifPresent(steps::add);
        }
        block.clear();
      }
    }
    return steps;
  }

  /** Takes the conditions off the front of a record. */
  private static boolean applies(Deque<String> block) {
    while (!block.isEmpty() && block.getFirst().matches("(onlyif|skipif) .*")) {
      String[] words = block.removeFirst().split(" ");
      if (words[1].equals(DIALECT) != words[0].equals("onlyif")) {
        return false;
      }
    }
    return !block.isEmpty();
  }

  private static Optional<Step> parse(int line, Deque<String> block) {
    String[] header = block.removeFirst().split(" ");
    List<String> lines = List.copyOf(block);
    int end = lines.contains("----") ? lines.indexOf("----") : lines.size();
    String sql = String.join("\n", lines.subList(0, end));
    List<String> answer = lines.subList(Math.min(end + 1, lines.size()), lines.size());
    return switch (header[0]) {
      case "statement" -> Optional.of(new Command(line, sql, header[1].equals("ok")));
      case "query" ->
          Optional.of(
              new Question(line, sql, header[1], header.length > 2 ? header[2] : "nosort", answer));
      default -> Optional.empty();
    };
  }
}

package dev.sluice.sqltests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads docs/sql.md. */
public final class SqlPage {
  private static final Pattern EXAMPLE = Pattern.compile("\\| `([^`]+)` \\| `([^`]+)` \\|$");
  private static final String SAMPLE = " FROM (VALUES (1), (2), (2), (7), (NULL)) t(x)";

  /** An example, and the query whose first value should be its result. */
  public record Example(String expression, String query, String result) {}

  private SqlPage() {}

  static List<String> lines() throws IOException {
    Path docs = Path.of(Files.isDirectory(Path.of("docs")) ? "docs" : "../docs");
    return Files.readAllLines(docs.resolve("sql.md"));
  }

  public static List<Example> examples() throws IOException {
    List<Example> examples = new ArrayList<>();
    String from = "";
    for (String line : lines()) {
      from = line.equals("### Aggregates") ? SAMPLE : from;
      from = line.equals("### Windows") ? SAMPLE + " ORDER BY x DESC NULLS LAST" : from;
      Matcher found = EXAMPLE.matcher(line.replace("\\|", "|"));
      if (found.find()) {
        examples.add(
            new Example(found.group(1), "SELECT " + found.group(1) + from, found.group(2)));
      }
    }
    return examples;
  }
}

package dev.sluice.formats.csv;

import dev.sluice.formats.file.FileVersion;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/** Tells by its first lines whether a file is more of a CSV table, or something like a README. */
public final class CsvLikeness {
  private static final int HEAD_BYTES = 4096;
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final List<String> DELIMITERS = List.of("\t", "\1", "|", ";", ",");

  private CsvLikeness() {}

  /**
   * Whether a file starts with some of the names in another's header, or all its rows are as wide
   * as that. Prose has a space after its commas, and a list of the parts names them.
   */
  public static boolean continues(FileVersion file, FileVersion model) {
    List<String> lines = head(file);
    String header = head(model).get(0);
    String first = lines.get(0);
    if (first.equals(header)) {
      return true;
    }
    String name = String.valueOf(model.path().getFileName());
    if (width(first) == 1
        || first.matches(".*[,;] .*")
        || lines.stream().anyMatch(line -> line.contains(name))) {
      return false;
    }
    return !Collections.disjoint(cells(first), cells(header))
        || lines.stream().allMatch(line -> width(line) == width(header));
  }

  private static int width(String line) {
    return cells(QUOTED.matcher(line).replaceAll("")).size();
  }

  private static List<String> cells(String line) {
    String delimiter = DELIMITERS.stream().filter(line::contains).findFirst().orElse(",");
    return List.of(line.split(Pattern.quote(delimiter), -1));
  }

  /** The first lines, unpacked; at least one. */
  private static List<String> head(FileVersion file) {
    CsvInput input = new CsvInput(file, null);
    try (InputStream text = input.open(0)) {
      byte[] head = text.readNBytes(HEAD_BYTES);
      List<String> lines =
          new String(head, StandardCharsets.ISO_8859_1).lines().filter(l -> !l.isEmpty()).toList();
      boolean cut = head.length == HEAD_BYTES && lines.size() > 1;
      return lines.isEmpty() ? List.of("") : lines.subList(0, lines.size() - (cut ? 1 : 0));
    } catch (IOException e) {
      throw input.unreadable(e);
    }
  }
}

package dev.sluice.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where figures go. They are always printed. When publishing, each also replaces the text between
 * {@code <!-- NAME -->} and {@code <!-- end -->} in the page of the manual that has those marks.
 */
public record Report(boolean publish) {
  private static final Path DOCS = Path.of("docs");

  public void text(String name, Object markdown) throws IOException {
    System.out.println("## " + name + "\n\n" + markdown + "\n");
    if (!publish) {
      return;
    }
    String start = "<!-- " + name + " -->\n";
    Pattern section = Pattern.compile(Pattern.quote(start) + ".*?<!-- end -->", Pattern.DOTALL);
    try (Stream<Path> pages = Files.list(DOCS)) {
      for (Path page : pages.filter(file -> file.toString().endsWith(".md")).toList()) {
        Matcher found = section.matcher(Files.readString(page));
        if (found.find()) {
          String updated = start + markdown + "\n<!-- end -->";
          Files.writeString(page, found.replaceFirst(Matcher.quoteReplacement(updated)));
          return;
        }
      }
    }
    throw new IOException("No page in " + DOCS + " has a place for " + name);
  }

  public void picture(String name, String svg) throws IOException {
    Path folder = publish ? DOCS.resolve("figures") : Path.of("benchmarks", "target", "figures");
    Files.writeString(Files.createDirectories(folder).resolve(name + ".svg"), svg);
  }

  /** Formats with a point for decimals, whatever the locale. */
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  public static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  public static double geometricMean(Collection<Double> values) {
    return Math.exp(values.stream().mapToDouble(Math::log).average().orElse(Double.NaN));
  }
}

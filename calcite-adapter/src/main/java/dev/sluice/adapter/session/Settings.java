package dev.sluice.adapter.session;

import dev.sluice.adapter.parser.Suggestions;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.policy.Policy;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The values of all settings, and how they are read from text. Names ignore case.
 *
 * @param cluster those settings of a cluster that were changed; {@link #get} knows the others too
 */
public record Settings(
    int threads,
    Policy scheduler,
    long memoryLimit,
    Path tempDirectory,
    int batchRows,
    Map<String, String> cluster) {
  public static final List<String> NAMES =
      List.of(
          "threads",
          "scheduler",
          "memoryLimit",
          "tempDirectory",
          "batchRows",
          "distribute",
          "partitioning",
          "migration",
          "stealing");

  /** The words that each setting of a cluster may have; the first is its default. */
  private static final Map<String, List<String>> CLUSTER_CHOICES =
      Map.of(
          "distribute", List.of("auto", "always", "never"),
          "partitioning", List.of("auto", "grace", "tij", "abj", "abj+"),
          "migration", List.of("on", "off"),
          "stealing", List.of("on", "off"));

  private static final int MAX_THREADS = 1024;
  private static final int MAX_BATCH_ROWS = 65_536;
  private static final long MIN_MEMORY = 1 << 20;

  /** The rest is for the JVM's heap, which by default takes a quarter, and for other programs. */
  private static final double DEFAULT_MEMORY_SHARE = 0.5;

  private static final String SIZE_PREFIXES = "KMGT";
  private static final Pattern SIZE =
      Pattern.compile("(?i)(\\d{1,18}(?:\\.\\d{1,9})?)\\s*(?:([KMGT])(?:i?B)?|B)?");

  public static Settings defaults() {
    // In a container, the JVM reports the container's limit.
    long memory =
        ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
            .getTotalMemorySize();
    return new Settings(
        Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()),
        Policy.PROGRESSIVE,
        (long) (memory * DEFAULT_MEMORY_SHARE) / MIN_MEMORY * MIN_MEMORY,
        Path.of(System.getProperty("java.io.tmpdir")),
        QueryOptions.DEFAULT_BATCH_ROWS,
        Map.of());
  }

  /** The proper spelling of a setting's name; an unknown one is an error. */
  public static String canonicalName(String name) {
    for (String known : NAMES) {
      if (known.equalsIgnoreCase(name)) {
        return known;
      }
    }
    String hint = Suggestions.didYouMean(name, NAMES);
    throw new SluiceException(
        ErrorCode.INVALID_SETTING,
        "Unknown setting "
            + name
            + (hint.isEmpty() ? ". The settings are " + String.join(", ", NAMES) : hint));
  }

  /** These settings with one changed; an unknown name or a bad value is an error. */
  public Settings with(String name, String value) {
    String setting = canonicalName(name);
    String text = value.strip();
    return new Settings(
        setting.equals("threads") ? count(setting, text, MAX_THREADS) : threads,
        setting.equals("scheduler") ? Policy.named(text) : scheduler,
        setting.equals("memoryLimit") ? size(setting, text) : memoryLimit,
        setting.equals("tempDirectory") ? directory(setting, text) : tempDirectory,
        setting.equals("batchRows") ? count(setting, text, MAX_BATCH_ROWS) : batchRows,
        CLUSTER_CHOICES.containsKey(setting) ? choose(setting, text) : cluster);
  }

  /** A setting's value, in a form that {@link #with} accepts. */
  public String get(String name) {
    String setting = canonicalName(name);
    return switch (setting) {
      case "threads" -> Integer.toString(threads);
      case "scheduler" -> scheduler.toString();
      case "memoryLimit" ->
          memoryLimit % MIN_MEMORY == 0 ? memoryLimit / MIN_MEMORY + "MB" : memoryLimit + "B";
      case "tempDirectory" -> tempDirectory.toString();
      case "batchRows" -> Integer.toString(batchRows);
      default -> cluster.getOrDefault(setting, choices(setting).get(0));
    };
  }

  private Map<String, String> choose(String setting, String text) {
    String word = text.toLowerCase(Locale.ROOT);
    if (!choices(setting).contains(word)) {
      throw invalid(setting, text, "one of " + String.join(", ", choices(setting)));
    }
    Map<String, String> chosen = new HashMap<>(cluster);
    chosen.put(setting, word);
    return Map.copyOf(chosen);
  }

  private static List<String> choices(String setting) {
    return CLUSTER_CHOICES.getOrDefault(setting, List.of());
  }

  private static int count(String setting, String text, int most) {
    int count = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
    if (count < 1 || count > most) {
      throw invalid(setting, text, "a whole number from 1 to " + most);
    }
    return count;
  }

  /** Each prefix is a factor of 1024. */
  private static long size(String setting, String text) {
    Matcher size = SIZE.matcher(text);
    long bytes = 0;
    if (size.matches()) {
      String prefix = size.group(2);
      int power = prefix == null ? 0 : 1 + SIZE_PREFIXES.indexOf(prefix.toUpperCase(Locale.ROOT));
      bytes = (long) (Double.parseDouble(size.group(1)) * Math.pow(1024, power));
    }
    if (bytes < MIN_MEMORY || bytes == Long.MAX_VALUE) {
      throw invalid(setting, text, "a size of at least 1MB, such as 256MB or 4GB");
    }
    return bytes;
  }

  private static Path directory(String setting, String text) {
    try {
      Path path = Path.of(text).toAbsolutePath();
      if (text.isEmpty() || !Files.isDirectory(path)) {
        throw invalid(setting, text, "a folder that exists");
      }
      return path;
    } catch (InvalidPathException e) {
      throw invalid(setting, text, "a valid path");
    }
  }

  private static SluiceException invalid(String setting, String text, String wanted) {
    return new SluiceException(
        ErrorCode.INVALID_SETTING,
        "The setting %s must be %s, not '%s'".formatted(setting, wanted, text));
  }
}

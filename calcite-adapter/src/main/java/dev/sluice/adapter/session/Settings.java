package dev.sluice.adapter.session;

import dev.sluice.runtime.error.SluiceException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;

/** The values of all settings, and how they are read from text. Names ignore case. */
public record Settings(
    int threads, String scheduler, long memoryLimit, Path tempDirectory, int batchRows) {
  public static final List<String> NAMES =
      List.of("threads", "scheduler", "memoryLimit", "tempDirectory", "batchRows");

  public static Settings defaults() {
    return new Settings(
        Runtime.getRuntime().availableProcessors(),
        "progressive",
        ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
                .getTotalMemorySize()
            / 2,
        Path.of(System.getProperty("java.io.tmpdir")),
        1024);
  }

  /** These settings with one changed; an unknown name or a bad value is an error. */
  public Settings with(String name, String value) {
    throw SluiceException.unsupported("settings");
  }

  /** A setting's value, in a form that {@link #with} accepts. */
  public String get(String name) {
    throw SluiceException.unsupported("settings");
  }
}

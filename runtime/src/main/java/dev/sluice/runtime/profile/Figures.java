package dev.sluice.runtime.profile;

import java.util.Locale;

/** Numbers as people like to read them, whatever the locale. */
final class Figures {
  private Figures() {}

  static String count(double count) {
    return String.format(Locale.ROOT, "%,.0f", count);
  }

  static String time(long nanos) {
    return String.format(Locale.ROOT, nanos < 10_000_000 ? "%.2f ms" : "%,.1f ms", nanos / 1e6);
  }

  static String bytes(long bytes) {
    return bytes < 1 << 20
        ? String.format(Locale.ROOT, "%.0f KB", bytes / 1024.0)
        : String.format(Locale.ROOT, "%,.1f MB", bytes / 1048576.0);
  }

  static String percent(long part, long whole) {
    return Math.round(100.0 * part / Math.max(1, whole)) + "%";
  }
}

package dev.sluice.runtime.expr.cast;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Finds time zones by name, in any case. */
public final class Zones {
  /** Abbreviations stand for one offset all year, in hours. */
  private static final Map<String, Integer> ABBREVIATIONS =
      Map.of(
          "EST", -5, "EDT", -4, "CST", -6, "CDT", -5, "MST", -7, "MDT", -6, "PST", -8, "PDT", -7,
          "CEST", 2, "JST", 9);

  private static final Map<String, String> NAMES =
      ZoneId.getAvailableZoneIds().stream()
          .collect(Collectors.toMap(name -> name.toUpperCase(Locale.ROOT), name -> name));

  private Zones() {}

  /** A name such as Europe/Paris, an abbreviation or an offset; fails with a DateTimeException. */
  public static ZoneId of(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    Integer hours = ABBREVIATIONS.get(upper);
    return hours != null ? ZoneOffset.ofHours(hours) : ZoneId.of(NAMES.getOrDefault(upper, upper));
  }
}

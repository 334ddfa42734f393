package dev.sluice.sqltests.logic;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The records of SQL Logic Test that Sluice is known to miss, and how: with an SQLState, or with
 * other rows.
 */
record KnownMisses(Map<String, String> symptoms) {
  static final String FILE = "logic-misses.txt";

  static KnownMisses read() throws IOException {
    return of(Resources.readLines(Resources.getResource(FILE), StandardCharsets.UTF_8));
  }

  static KnownMisses of(List<String> lines) {
    return new KnownMisses(
        lines.stream()
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .map(line -> line.split(" ", 2))
            .collect(Collectors.toMap(words -> words[0], words -> words[1])));
  }

  /** Says how a record's outcome departs from the list, if it does. */
  Optional<String> surprise(String place, Optional<String> miss) {
    String symptom = symptoms.get(place);
    if (symptom == null) {
      return miss;
    }
    return miss.isEmpty()
        ? Optional.of("passes, but is listed as a miss")
        : miss.filter(how -> !how.startsWith(symptom));
  }
}

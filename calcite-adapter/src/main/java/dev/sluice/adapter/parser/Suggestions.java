package dev.sluice.adapter.parser;

import java.util.Collection;
import java.util.Locale;
import java.util.TreeSet;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Guesses which name a misspelt one was meant to be. */
public final class Suggestions {
  private Suggestions() {}

  /** A sentence to append to an error message; empty if no candidate is close. */
  public static String didYouMean(String name, Collection<String> candidates) {
    String wanted = name.toLowerCase(Locale.ROOT);
    int bestDistance = Math.min(3, (name.length() + 2) / 3) + 1;
    String best = null;
    for (String candidate : new TreeSet<>(candidates)) {
      int distance =
          new LevenshteinDistance(bestDistance - 1)
              .apply(wanted, candidate.toLowerCase(Locale.ROOT));
      if (distance > 0 && distance < Math.min(name.length(), candidate.length())) {
        best = candidate;
        bestDistance = distance;
      }
    }
    return best == null ? "" : ". Did you mean " + best + "?";
  }
}

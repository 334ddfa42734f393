package dev.sluice.runtime.join;

import dev.sluice.runtime.expr.cast.ValueText;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * Finds the keys that cause most of a join's pairs, for EXPLAIN ANALYZE. One worker samples every
 * n-th of its pairs, and n doubles as they mount up, so the cost stays small.
 */
final class HotKeys implements MatchObserver {
  private static final int SAMPLES_PER_DOUBLING = 256;
  private static final int SHOWN = 3;
  private static final double SMALLEST_SHARE = 0.02;
  private static final int LONGEST_KEY = 40;

  private final Map<String, Long> pairsByKey = new HashMap<>();
  private long stride = 1;
  private long untilNext;
  private int samples;

  @Override
  public void matched(Batch keys, int[] rows, int[] matches, int count) {
    for (int i = 0; i < count; i++) {
      untilNext -= matches[i];
      if (untilNext < 0) {
        long hits = (stride - 1 - untilNext) / stride;
        untilNext += hits * stride;
        pairsByKey.merge(text(keys, rows[i]), hits * stride, Long::sum);
        if (++samples % SAMPLES_PER_DOUBLING == 0) {
          // Odd, so that the sample does not fall in step with the data.
          stride = 2 * stride + 1;
        }
      }
    }
  }

  static List<String> describe(List<HotKeys> workers) {
    Map<String, Long> all = new HashMap<>();
    workers.forEach(hot -> hot.pairsByKey.forEach((key, n) -> all.merge(key, n, Long::sum)));
    long total = all.values().stream().mapToLong(n -> n).sum();
    long weightOfOneSample = workers.stream().mapToLong(hot -> hot.stride).max().orElse(1);
    String hottest =
        all.entrySet().stream()
            .filter(
                key -> key.getValue() >= Math.max(SMALLEST_SHARE * total, 2 * weightOfOneSample))
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(SHOWN)
            .map(key -> "%s (%.0f%%)".formatted(key.getKey(), 100.0 * key.getValue() / total))
            .collect(Collectors.joining(", "));
    return hottest.isEmpty() ? List.of() : List.of("hot keys: " + hottest);
  }

  private static String text(Batch keys, int row) {
    StringJoiner text = new StringJoiner(" / ");
    for (int k = 0; k < keys.width(); k++) {
      Vector key = keys.column(k);
      text.add(key.isNull(row) ? "NULL" : ValueText.of(key.type(), key.get(row)));
    }
    return text.length() > LONGEST_KEY
        ? text.toString().substring(0, LONGEST_KEY) + "..."
        : text.toString();
  }
}

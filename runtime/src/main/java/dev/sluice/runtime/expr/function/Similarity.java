package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.vector.Type.VARCHAR;

import dev.sluice.runtime.vector.Type;
import java.text.Normalizer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Functions for matching texts that are nearly the same. */
final class Similarity {
  /** A step cannot be cancelled, so the table of distances must stay small. */
  private static final long MAX_CELLS = 1_000_000;

  private static final Pattern MARKS = Pattern.compile("\\p{Mn}");

  private Similarity() {}

  static void define(Functions table) {
    table
        .define("levenshtein levenshtein_distance", TEXT, TEXT)
        .costs(1000)
        .boxed(
            Type.INTEGER,
            row ->
                distance(row.text(0).codePoints().toArray(), row.text(1).codePoints().toArray()));
    table
        .define("strip_accents", TEXT)
        .neverFails()
        .boxed(VARCHAR, row -> stripAccents(row.text(0)));
  }

  private static String stripAccents(String text) {
    String bare = MARKS.matcher(Normalizer.normalize(text, Normalizer.Form.NFD)).replaceAll("");
    return Normalizer.normalize(bare, Normalizer.Form.NFC);
  }

  /** Keeps one row of the table: the distances from a prefix of a to each prefix of b. */
  private static int distance(int[] a, int[] b) {
    if ((long) a.length * b.length > MAX_CELLS) {
      throw Functions.invalid(
          "levenshtein takes texts whose lengths multiply to at most " + MAX_CELLS);
    }
    int[] distances = IntStream.rangeClosed(0, b.length).toArray();
    for (int letter : a) {
      int diagonal = distances[0]++;
      for (int j = 1; j <= b.length; j++) {
        int replacing = diagonal + (letter == b[j - 1] ? 0 : 1);
        diagonal = distances[j];
        distances[j] = Math.min(replacing, 1 + Math.min(distances[j], distances[j - 1]));
      }
    }
    return distances[b.length];
  }
}

package dev.sluice.runtime.expr.function;

import static dev.sluice.runtime.expr.function.Param.TEXT;
import static dev.sluice.runtime.vector.Type.VARCHAR;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.vector.Type;
import java.text.Normalizer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Functions for matching texts that are nearly the same. */
final class Similarity {
  /** The time goes with the product of the lengths. */
  private static final long MAX_CELLS = 1_000_000;

  private static final int PIECE = 1024;
  private static final Pattern MARKS = Pattern.compile("\\p{Mn}");

  private Similarity() {}

  static void define(Functions table) {
    table
        .define("levenshtein levenshtein_distance", TEXT, TEXT)
        .costs(1000)
        .boxed(Type.INTEGER, row -> distance(row.text(0), row.text(1)));
    table
        .define("strip_accents", TEXT)
        .neverFails()
        .boxed(VARCHAR, row -> stripAccents(row.text(0)));
  }

  /** Goes piece by piece, because normalizing takes quadratic time in a long run of marks. */
  private static String stripAccents(String text) {
    String bare =
        byPieces(
            text,
            Character::isLowSurrogate,
            piece ->
                MARKS.matcher(Normalizer.normalize(piece, Normalizer.Form.NFD)).replaceAll(""));
    return byPieces(
        bare,
        c -> Character.isLowSurrogate(c) || joins(c),
        piece -> Normalizer.normalize(piece, Normalizer.Form.NFC));
  }

  /** Whether a character may be composed with the one before: a mark, or a part of a syllable. */
  private static boolean joins(char c) {
    return Character.isHighSurrogate(c)
        || Character.getType(c) == Character.COMBINING_SPACING_MARK
        || (c >= 0x1160 && c <= 0x11FF);
  }

  private static String byPieces(
      String text, Predicate<Character> continues, UnaryOperator<String> change) {
    StringBuilder changed = new StringBuilder();
    for (int from = 0; from < text.length(); ) {
      CancelPoint.check();
      int to = Math.min(text.length(), from + PIECE);
      while (to < text.length()
          && continues.test(text.charAt(to))
          && (to < from + 2 * PIECE || Character.isLowSurrogate(text.charAt(to)))) {
        to++;
      }
      changed.append(change.apply(text.substring(from, to)));
      from = to;
    }
    return changed.toString();
  }

  /** Keeps one row of the table: the distances from a prefix of a to each prefix of b. */
  private static int distance(String first, String second) {
    int firstLength = first.codePointCount(0, first.length());
    int secondLength = second.codePointCount(0, second.length());
    if (firstLength == 0 || secondLength == 0) {
      return firstLength + secondLength;
    }
    if ((long) firstLength * secondLength > MAX_CELLS) {
      throw Functions.invalid(
          "levenshtein takes texts whose lengths multiply to at most " + MAX_CELLS);
    }
    int[] a = first.codePoints().toArray();
    int[] b = second.codePoints().toArray();
    int[] distances = IntStream.rangeClosed(0, b.length).toArray();
    for (int letter : a) {
      CancelPoint.check();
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

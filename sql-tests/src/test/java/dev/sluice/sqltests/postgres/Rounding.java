package dev.sluice.sqltests.postgres;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Tells whether the last digits of some inexact parts of a term explain a difference. No fixed
 * tolerance would do: a subtraction can leave nothing but those digits, and {@code floor} or a
 * comparison can tip on them. So PostgreSQL evaluates the term again with each such part nudged up
 * and down, and Sluice's value must lie within the spread.
 */
final class Rounding {
  /** A nudge leaves integers as they are. */
  static final String FUNCTIONS =
      """
      CREATE FUNCTION nudge(x numeric, share numeric) RETURNS numeric
        RETURN x + x * share + sign(x * share) * 1e-38;
      CREATE FUNCTION nudge(x float8, share numeric) RETURNS float8
        RETURN CASE WHEN abs(x) BETWEEN 1e-290 AND 1e308 THEN x + x * share ELSE x END;
      CREATE FUNCTION nudge(x smallint, share numeric) RETURNS smallint RETURN x;
      CREATE FUNCTION nudge(x int, share numeric) RETURNS int RETURN x;
      CREATE FUNCTION nudge(x bigint, share numeric) RETURNS bigint RETURN x;
      """;

  private Rounding() {}

  /** {@code play} has the inexact parts, and the share by which each may be off. */
  static boolean explains(Comparison both, Map<Term, Double> play) {
    if (isWithin(both, BigDecimal.ZERO)) {
      return true;
    }
    BigDecimal spread = BigDecimal.ZERO;
    for (Term part : play.keySet()) {
      List<BigDecimal> moves = new ArrayList<>(List.of(BigDecimal.ZERO));
      // In small steps, so as to hit the very value if the term makes text of it.
      for (int step : List.of(1, -1, 2, -2, 3, -3, 4, -4, 5, -5)) {
        double share = play.get(part) * step / 5;
        Term moved = part.within("nudge({NUMBER}, " + share + ")");
        Value nudged = both.postgresFor(both.term().replace(part, moved));
        if (nudged.agreesWith(both.sluice())) {
          return true;
        } else if (nudged.isNumber() && both.postgres().isNumber()) {
          moves.add(nudged.number().subtract(both.postgres().number()).abs());
        }
      }
      spread = spread.add(moves.stream().max(BigDecimal::compareTo).orElseThrow());
    }
    // A little more, for a remainder that wraps around to almost its divisor.
    return isWithin(both, spread.multiply(new BigDecimal("1.01")));
  }

  /** A result column rounds a decimal to the scale of its type. */
  private static boolean isWithin(Comparison both, BigDecimal spread) {
    if (!both.sluice().isNumber() || !both.postgres().isNumber()) {
      return false;
    }
    BigDecimal actual = both.sluice().number();
    BigDecimal low = both.postgres().number().subtract(spread);
    BigDecimal high = both.postgres().number().add(spread);
    if (both.sluice().isDecimal()) {
      low = low.setScale(actual.scale(), RoundingMode.HALF_UP);
      high = high.setScale(actual.scale(), RoundingMode.HALF_UP);
    }
    return low.compareTo(actual) <= 0 && actual.compareTo(high) <= 0;
  }
}

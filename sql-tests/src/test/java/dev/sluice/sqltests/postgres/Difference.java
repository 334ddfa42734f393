package dev.sluice.sqltests.postgres;

import static dev.sluice.sqltests.postgres.Excuse.respelling;
import static dev.sluice.sqltests.postgres.Excuse.rounding;
import static dev.sluice.sqltests.postgres.Excuse.where;

import dev.sluice.sqltests.postgres.Form.Role;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Every way in which Sluice is meant to differ from PostgreSQL, and why.
 *
 * <p>A respelling writes Sluice's meaning in PostgreSQL's SQL, and the engines must then agree. For
 * last digits, see {@link Rounding}. The others are tested on the innermost part of an expression
 * that differs.
 */
enum Difference {
  /** Sluice has functions, overloads and syntax that PostgreSQL lacks, mostly DuckDB's. */
  EXTENSIONS(
      where(
          c ->
              c.isExample()
                  && !c.sluice().isError()
                  && (c.postgres().state().startsWith("42")
                      || c.postgres().matches(".*format\\(\\) type specifier.*")))),

  // Types of numbers

  /** Roots, powers, logarithms and statistics are DOUBLE for any number, which is far faster. */
  DOUBLE_MATHEMATICS(
      respelling("^(sqrt|exp|ln|log|log10)\\(\\{EXACT}\\)", "$1({EXACT}::float8)")
          .and("^power\\(\\{NUMBER}|^\\(\\{NUMBER}(?= \\^)", "$0::float8")
          .and("^log(?=\\(\\{EXACT}, )", "double_log")
          .and("^avg\\(\\{WHOLE}\\)|^(var|stddev)_\\w+\\(\\{NUMBER}", "$0::float8")
          .using(
              "double_log(b float8, x float8) RETURNS float8 STRICT"
                  + " LANGUAGE plpgsql AS 'BEGIN RETURN ln(x) / ln(b); END'")),

  /** A REAL with an integer stays REAL, as in DuckDB; a sum of REALs is a DOUBLE. */
  REAL_RESULTS(
      respelling("^\\(\\{REAL} . \\{INTEGER}", "$0::real").and("^sum\\(\\{FLOAT}", "$0::float8")),

  /** Bits, divisors and multiples are those of a BIGINT, so that 1 << 40 is not 256. */
  BIGINT_FUNCTIONS(
      respelling("^(\\(|\\(~ |gcd\\(|lcm\\()\\{WHOLE}(?= [&|<>][<> ]|\\)|, )", "$0::bigint")
          .and("^(bit_length|width_bucket|ntile)\\(.*", "$0::bigint")),

  /** Rounding an integer is exact. PostgreSQL goes through a double, and loses digits past 2^53. */
  EXACT_INTEGERS(
      respelling("^(round|trunc|floor|ceil|ceiling|sign|width_bucket)\\(\\{EXACT}", "$0::numeric")
          .and("^(date_part.*\\{MOMENT})", "$1::timestamp")
          .and("^date_part", "pg_catalog.extract")),

  /** A type is fixed before the values are seen, so a value that does not fit it is an error. */
  NARROWER_TYPE(where(Difference::overflowsNarrowerType)),

  /** A decimal has the scale of its type, not one for each value, and its text shows that. */
  FIXED_SCALE(
      where(
          c ->
              Kind.TEXT.takes(c.term().form().result())
                  && c.followsFrom(o -> o.postgres().isDecimal()))),

  /** A DECIMAL holds no NaN, and without a precision it has 10 places unless it had its own. */
  FINITE_DECIMALS(
      respelling("^CAST\\(\\{(FLOAT|NUMERAL)} AS NUMERIC", "$0(38,10)")
          .and("^CAST\\(\\{(FLOAT|NUMERAL)} AS (DECIMAL|NUMERIC).*", "finite($0)")
          .using(
              "finite(x numeric) RETURNS numeric"
                  + " RETURN CASE WHEN x = 'NaN' THEN x::int ELSE x END")),

  // Digits

  /**
   * A quotient has at least 16 digits, or 38 places, and a result column rounds it to its scale.
   */
  QUOTIENT_DIGITS(
      rounding("^(?=.* / ).*(EXACT|DECIMAL|NUMERIC)|^avg\\(\\{DECIMAL", 1e-15)
          .or(
              c ->
                  c.isExample()
                      && c.is(" / ")
                      && c.sluice().isDecimal()
                      && c.holds(
                          "%1$s = round(%2$s, scale(%1$s)) OR abs(%1$s / %2$s - 1) < 1e-15"))),

  /** Java's mathematics and C's differ in the last bit, as do sums in another order. */
  FLOAT_DIGITS(
      rounding(
              "^(cbrt|exp|ln|log|log10|power|a?(sin|cos|tan)h?|cot|atan2|percentile_cont)\\(| \\^ "
                  + "|^(var|stddev|covar|regr)_|^corr"
                  + "|^(sum|avg)\\(\\{(FLOAT|DOUBLE)|^avg\\(\\{WHOLE",
              5e-16)
          .or(c -> c.followsFrom(o -> o.sluice().isFloat()))
          .or(Difference::addsInAnotherOrder)
          .or(Difference::interpolatesAcrossZero)),

  /** A variance, or the like, subtracts large sums, and so is good to some 10 digits. */
  STATISTICS_DIGITS(
      rounding("^((var|stddev|covar|regr)_\\w+|corr)\\(", 1e-10).or(Difference::cancelsLargeSums)),

  /** A statistic over an infinity is not finite, but may be Infinity where PostgreSQL has NaN. */
  INFINITE_STATISTICS(where(Difference::isInfiniteStatistic)),

  /** Of values that are equal, as -0 and 0 or 1 day and 24 hours, either may be picked. */
  EQUAL_VALUES(where(Difference::picksAnEqualValue).or(Difference::followsFromAnEqualInterval)),

  /** A few floats read back from one digit less than PostgreSQL writes. */
  SHORTEST_FLOATS(
      where(
          c ->
              Kind.TEXT.takes(c.term().form().result())
                  && c.anyOperand(
                      o ->
                          o.sluice().isFloat()
                              && o.sluice().agreesWith(o.postgres())
                              && o.sluice().text().length() < o.postgres().text().length()))),

  /** Every number rounds half away from zero. PostgreSQL rounds floats half to even. */
  HALF_AWAY_FROM_ZERO(
      respelling("^round(?=\\(\\{FLOAT})", "half_away")
          .and("(?<=^CAST\\()\\{FLOAT}(?= AS \\w*INT)", "half_away($0)")
          .using(
              "half_away(x float8) RETURNS float8"
                  + " RETURN CASE WHEN abs(x - trunc(x)) = 0.5 THEN x + sign(x) / 2 ELSE round(x) END")),

  /** A float becomes the decimal that it prints as. PostgreSQL keeps only 6 or 15 digits. */
  ALL_DIGITS_OF_FLOATS(
      respelling("CAST\\(\\{FLOAT}(?= AS (DECIMAL|NUMERIC))", "$0::text")
          .and("^to_char\\(\\{DOUBLE}", "$0::text::numeric")),

  /** to_char writes NaN and the infinities by name, where PostgreSQL pads them or has # signs. */
  NAMED_INFINITIES(
      where(c -> c.is("^to_char\\(\\{DOUBLE") && c.sluice().matches("NaN|-?Infinity"))),

  /** A float too small to hold is 0, as IEEE 754 has it. */
  UNDERFLOW(
      where(
          c ->
              c.sluice().isNumber()
                  && c.postgres().matches(".*(underflow|e-\\d+\" is out of range).*"))),

  /** Sums of floats are not checked row by row, so they overflow to Infinity. */
  FLOAT_SUMS(
      where(
          c ->
              c.is("^(sum|avg|(var|stddev|covar|regr)_\\w+|corr)\\(")
                  && !c.sluice().isError()
                  && c.postgres().matches(".*value out of range: overflow"))),

  // Errors

  /**
   * SQL leaves open whether an operand is evaluated when the result does not need it. Sluice must
   * still skip what CASE and coalesce guard, unless that is an aggregate, a window or a sub-query.
   */
  UNNEEDED_OPERAND(where(Difference::skipsFailingOperand)),

  /**
   * A shift by less than 0 bits is an error. PostgreSQL's result is whatever the processor's is.
   */
  NEGATIVE_SHIFT(
      where(c -> c.is("<<|>>") && c.sluice().matches("A shift is by 0 to 63 bits, not -.*"))),

  /** PostgreSQL 15 negates the least INTEGER in right(), and so keeps the whole text. */
  LEAST_INTEGER(
      where(c -> c.is("^right") && c.hasOperand("-2147483648") && c.sluice().matches(""))),

  /**
   * PostgreSQL 15 overflows in width_bucket, or rounds past the last bucket, if a number is
   * extreme.
   */
  EXTREME_BUCKETS(where(c -> c.is("^width_bucket") && c.hasOperand(".*e(\\+|-3)\\d+|-?\\d{15}.*"))),

  // Text

  /** Text such as 1.5 or 1e3 can be cast to an integer, as files have it. It is rounded. */
  FRACTIONS_AS_INTEGERS(respelling("^CAST\\(\\{NUMERAL}(?= AS \\w*INT)", "$0::numeric")),

  /** concat writes a BOOLEAN as its cast does, and not as t or f. */
  TRUTHS_IN_FULL(respelling("^concat\\(.*\\{BOOLEAN}", "$0::text")),

  /** CHAR(n) is VARCHAR(n): text is never padded. */
  NO_PADDING(respelling(" AS CHAR\\(", " AS VARCHAR(")),

  /** sha256 gives hexadecimal text, as md5 does and as in DuckDB. */
  DIGEST_AS_TEXT(respelling("^sha256.*", "encode($0, 'hex')")),

  /** regexp_substr reads a start or an occurrence below 1 as the first. */
  LENIENT_START(
      where(
          c ->
              c.is("^regexp_substr")
                  && !c.sluice().isError()
                  && c.postgres().matches(".*invalid value for parameter.*"))),

  /** Text may hold the character 0. */
  CHARACTER_ZERO(where(c -> c.is("^chr") && c.sluice().matches("\0"))),

  /** A backslash is an ordinary character, in text cast to bytes and in what %L quotes. */
  PLAIN_BACKSLASH(
      where(
          c ->
              c.is("AS BYTEA|%L")
                  && !c.sluice().isError()
                  && c.hasOperand((c.is("%L") ? "" : "(?!\\\\x)") + ".*\\\\.*"))),

  /** decode skips all spaces, and base64 needs no padding, as in URLs and tokens. */
  LENIENT_DECODE(
      where(
          c ->
              c.is("^decode")
                  && !c.sluice().isError()
                  && c.postgres().matches(".*(digit: \"\\s?\"?|base64 end sequence)"))),

  /** A LIKE pattern that ends in its escape is always an error, not only if a match gets there. */
  DANGLING_ESCAPE(
      where(
          c ->
              c.sluice().matches(".*must not end with the escape character")
                  && !c.postgres().isError())),

  /** RE2 takes the first alternative that matches, where PostgreSQL takes the longest. */
  FIRST_ALTERNATIVE(
      where(c -> c.is("^(regexp_(replace|substr)|substring)") && c.hasOperand("a\\|ab"))),

  /** In RE2 the classes such as \w and [[:upper:]], and the edges of words, know only ASCII. */
  ASCII_CLASSES(
      where(
          c ->
              c.is("REGEX")
                  && c.hasOperand(".*(\\\\[wy]|\\[:).*")
                  && c.hasOperand(".*\\P{ASCII}.*"))),

  // Dates and times

  /**
   * A zone such as +04:00 is east of Greenwich, as in ISO 8601. PostgreSQL reads it as POSIX does.
   */
  ISO_OFFSETS(
      respelling("AT TIME ZONE '\\+", "AT TIME ZONE '-")
          .or(
              c ->
                  c.isExample()
                      && c.is("ZONE '\\+")
                      && c.holds("'%s' = " + c.term().toString().replace("'+", "'-")))),

  /** date_bin gives a TIMESTAMP, which for a time with a zone is in UTC. */
  BINS_WITHOUT_ZONE(respelling("^date_bin.*TIMESTAMPTZ.*", "$0::timestamp")),

  /** date_bin checks its step even if the time is NULL or infinite. */
  STEP_FIRST(
      where(
          c ->
              c.sluice()
                      .matches(
                          ".*(step of date_bin|hold the months|'date_bin' to \\(INTERVAL YEAR).*")
                  && !c.postgres().matches("\\d{4}.*"))),

  /** Bins counted from an infinite origin are infinite, as all that is added to one is. */
  INFINITE_ORIGIN(
      where(
          c -> c.sluice().matches("-?infinity") && c.postgres().matches(".*origin out of range"))),

  /** PostgreSQL moves a number of seconds to its own epoch as a float, which costs a last digit. */
  EPOCH_DIGITS(where(Difference::missesLastDigitOfEpoch)),

  /** The year or epoch of an infinite date is NULL, as no BIGINT or DECIMAL is infinite. */
  FIELDS_OF_INFINITY(
      respelling("^(pg_catalog.)?extract.*", "nullif(nullif($0, 'Infinity'), '-Infinity')")),

  /**
   * The age of an infinite date is an error. PostgreSQL 15 takes the last date that it can hold.
   */
  AGE_OF_INFINITY(
      where(c -> c.is("^age") && c.sluice().isDataError() && c.hasOperand("-?infinity"))),

  /** The calendar goes back past 4713 BC, and timestamps end some decades before PostgreSQL's. */
  CALENDAR_RANGE(
      where(
          c ->
              c.postgres().matches(".*out of range.*")
                  ? c.sluice()
                      .matches("(4[7-9]\\d\\d|[5-9]\\d{3}|\\d{5,})-.* BC|\\d{7}-\\d\\d-\\d\\d")
                  : c.sluice().state().equals("22003") && c.postgres().matches("2942\\d\\d-.*"))),

  /** A date that meets a time or a timestamp, even a NULL, must be in the range of timestamps. */
  DATE_AS_TIMESTAMP(
      where(
          c ->
              (c.term().form().result() == Kind.BOOLEAN || c.postgres().isNull())
                  && c.sluice().matches("The date is out of range for TIMESTAMP")
                  && c.hasOperand("\\d{6,}-\\d\\d-\\d\\d"))),

  /** The length of a period in OVERLAPS may also reach back past 4713 BC. */
  ANCIENT_PERIOD(
      where(
          c ->
              c.is("OVERLAPS")
                  && c.postgres().matches(".*timestamp out of range")
                  && !c.sluice().isError())),

  /** An interval times an integer is exact. PostgreSQL's float is not, past a million hours. */
  EXACT_MULTIPLES(
      where(
          c ->
              c.is("INTERVAL.* \\* | \\* .*INTERVAL")
                  && c.sluice().matches(".*\\d{7}:.*")
                  && c.holds("abs(extract(epoch FROM interval '%s' - interval '%s')) < 0.002"))),

  /** The epoch of an interval is counted in 64 bits of microseconds, up to 292,000 years. */
  EPOCH_RANGE(
      where(
          c ->
              c.is("epoch")
                  && c.sluice().state().equals("22003")
                  && c.postgres().isNumber()
                  && c.postgres().number().abs().doubleValue() > 9.2e12)),

  /** A step as long as the calendar is out of range even from an infinite date. */
  ENDLESS_STEP(
      where(
          c ->
              c.sluice().state().equals("22003")
                  && c.postgres().matches("-?infinity")
                  && c.hasOperand("-?214748364[78]"))),

  /** Half a unit of a TIMESTAMP(p) always rounds up. PostgreSQL rounds away from the year 2000. */
  HALF_UP_TIMES(
      where(
          c ->
              c.is("AS TIMESTAMP\\(")
                  && c.hasOperand(".*\\.(\\d{3})?5(\\+00)?( BC)?")
                  && c.holds(
                      "timestamp '%s' - '%s' IN ('1 s', '1 ms') AND timestamp '%2$s' < '2000-01-01'"))),

  /** TIME has no 24:00, which java.time, Parquet and Arrow cannot hold. */
  END_OF_DAY(
      where(
          c -> c.sluice().isDataError() && c.is("AS TIME\\)") && c.postgres().matches("24:00:00"))),

  /** Text that is not in the stated format is refused or read, but not as PostgreSQL guesses. */
  OTHER_FORMAT(
      where(
          c ->
              c.is("^to_(date|timestamp)\\(\\{CLOCK_TEXT")
                  && c.sluice().isError() != c.postgres().isError()
                  && !c.hasOperand(
                      c.is("HH") ? "\\d{4}-\\d+-\\d+( \\d+:\\d+:\\d+)?" : "\\d{4}-\\d+-\\d+"))),

  /** date_trunc of a DATE has no time zone, as in DuckDB. */
  TRUNCATED_DATE(
      respelling("^date_trunc\\('\\w+', \\{DATE}", "$0::timestamp")
          .or(
              c ->
                  c.isExample()
                      && c.is("^date_trunc")
                      && c.postgres().text().equals(c.sluice().text() + "+00"))),
  ;

  private final Excuse excuse;

  Difference(Excuse excuse) {
    this.excuse = excuse;
  }

  private static boolean overflowsNarrowerType(Comparison c) {
    if (!c.sluice().matches(".* is out of range for (\\w*INT|INTEGER|DECIMAL).*")
        || c.postgres().isError()) {
      return false;
    }
    String type = c.sluice().text().replaceAll(".* is out of range for ", "");
    boolean isNarrower = type.equals("TINYINT") || c.postgres().type() == Types.NUMERIC;
    return isNarrower && c.failsInPostgres(c.term().within("CAST({TEXT} AS " + type + ")"));
  }

  private static boolean picksAnEqualValue(Comparison c) {
    String picks = "^(min|max|greatest|least|mode|percentile_disc)\\(";
    Kind kind = c.term().form().result();
    return c.term().parts().anyMatch(part -> part.form().matches(picks))
        && (c.is(picks) || c.is("AS TEXT"))
        && (kind == Kind.INTERVAL || kind == Kind.SPAN_TEXT
            ? c.holds("interval '%s' = '%s'")
            : c.sluice().matches("-?0") && c.postgres().matches("-?0"));
  }

  /** Which is picked can change from run to run, so the operand may well agree by itself. */
  private static boolean followsFromAnEqualInterval(Comparison c) {
    for (Comparison pick : c.operands()) {
      if (pick.is("^(min|max)\\(") && pick.term().form().result() == Kind.INTERVAL) {
        for (Comparison value : pick.operands()) {
          String literal = "interval " + value.sluice();
          if (value.holds(literal + " = " + pick.postgres())
              && c.postgresFor(c.term().replace(pick.term(), Term.leaf(Kind.INTERVAL, literal)))
                  .agreesWith(c.sluice())) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean isInfiniteStatistic(Comparison c) {
    return c.is("^(var|stddev|covar|regr)_")
        && c.hasOperand("-?Infinity")
        && c.sluice().matches("NaN|-?Infinity")
        && c.postgres().matches("NaN|-?Infinity");
  }

  /** The result may be near 0 however large its neighbours are, so its error goes by those. */
  private static boolean interpolatesAcrossZero(Comparison c) {
    return c.is("^percentile_cont\\(")
        && c.sluice().isNumber()
        && c.postgres().isNumber()
        && c.anyOperand(
            o ->
                o.sluice().isNumber()
                    && c.error() <= 5e-16 * o.sluice().number().abs().doubleValue());
  }

  private static boolean missesLastDigitOfEpoch(Comparison c) {
    String test =
        "(SELECT abs(a - b) <= 1e-6 + abs(a) * 4e-16 FROM"
            + " (SELECT extract(epoch FROM timestamptz '%s'), extract(epoch FROM timestamptz '%s')) t(a, b))";
    return c.is("^to_timestamp\\(\\{NUMBER") && c.holds(test);
  }

  /** Terms of both signs cancel, so the error goes by the sum of their sizes. */
  private static boolean addsInAnotherOrder(Comparison c) {
    if (!c.is("^(sum|avg)\\(")
        || !c.sluice().isFloat()
        || !c.sluice().isNumber()
        || !c.postgres().isNumber()) {
      return false;
    }
    Term operand = c.term().operands().get(0);
    Value size = c.postgresFor(c.term().replace(operand, operand.within("abs({NUMBER})")));
    return size.isNumber() && c.error() <= 1e-15 * size.number().doubleValue();
  }

  /** These may be near 0 however large the numbers are, so their error goes by those. */
  private static boolean cancelsLargeSums(Comparison c) {
    if (!c.is("^(regr_intercept|regr_sxy|covar_)")
        || !c.sluice().isNumber()
        || !c.postgres().isNumber()) {
      return false;
    }
    double error = c.error();
    double size = c.is("intercept") ? error * 1e14 : Math.sqrt(error * 1e14);
    return c.anyOperand(
        o -> o.sluice().isNumber() && Math.abs(o.sluice().number().doubleValue()) > size);
  }

  private static boolean skipsFailingOperand(Comparison c) {
    if (c.sluice().isError() == c.postgres().isError()) {
      return false;
    }
    boolean isLazy = c.term().form().role() == Role.LAZY || c.is("^(lag|lead|\\w+_value)|SELECT");
    boolean isGuard = c.sluice().isError() && c.is("^(CASE WHEN|coalesce)");
    return (isLazy || c.sluice().isNull() || c.postgres().isNull())
        && c.anyOperand(o -> o.sluice().isDataError() && !(isGuard && o.term().isScalar()));
  }

  /** Creates in PostgreSQL what the respellings call. */
  static void define(Engine postgres) throws SQLException {
    postgres.execute("CREATE DOMAIN tinyint AS smallint CHECK (VALUE BETWEEN -128 AND 127)");
    postgres.execute(Rounding.FUNCTIONS);
    for (Difference difference : values()) {
      for (String function : difference.excuse.functions()) {
        postgres.execute("CREATE FUNCTION " + function);
      }
    }
  }

  /** The term that means to PostgreSQL what the given one means to Sluice. */
  static Term respell(Term term) {
    return respell(term, EnumSet.allOf(Difference.class));
  }

  static Term respell(Term term, Set<Difference> differences) {
    return term.withForms(
        form -> {
          String text = form.text();
          for (Difference each : differences) {
            text = each.excuse.respell(text);
          }
          return form.withText(text);
        });
  }

  /** The first whose play in the last digits, with that of those before it, is enough. */
  static Optional<Difference> inLastDigits(Comparison both) {

    Map<Term, Double> play = new IdentityHashMap<>();
    for (Difference each : values()) {
      Map<Term, Double> more = each.excuse.play(both.term());
      play.putAll(more);
      if (!more.isEmpty() && Rounding.explains(both, play)) {
        return Optional.of(each);
      }
    }
    return Optional.empty();
  }

  static Optional<Difference> explaining(Comparison cause) {
    return Arrays.stream(values()).filter(each -> each.excuse.test().test(cause)).findFirst();
  }
}

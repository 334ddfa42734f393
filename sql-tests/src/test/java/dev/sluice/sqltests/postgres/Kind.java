package dev.sluice.sqltests.postgres;

import dev.sluice.sqltests.Dice;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * What a hole in a {@link Form} takes. The kinds make a tree, and a hole also takes those below its
 * own. A kind with a type has columns and literals.
 */
enum Kind {
  NUMBER(null),
  EXACT(NUMBER),
  WHOLE(EXACT),
  BIGINT(
      WHOLE,
      "BIGINT",
      "0;-1;3;2147483648;9007199254740993;9223372036854775807;-9223372036854775808"),
  INTEGER(WHOLE, "INTEGER", "0;1;-1;2;46341;16777217;2147483647;-2147483648"),
  SMALLINT(INTEGER, "SMALLINT", "0;1;-1;182;32767;-32768"),
  TINYINT(SMALLINT, "TINYINT", "0;1;-1;127;-128"),
  /** A length or a place, which must not ask for a gigabyte. */
  COUNT(INTEGER, "INTEGER", "0;1;1;2;2;3;5;9;20;-1;-2;-7"),
  /** A whole value that PostgreSQL types as numeric, so that dividing it keeps the fraction. */
  WHOLE_NUMERIC(EXACT, "DECIMAL(12,0)", "0;1;-7;100;365;999999999999"),
  DECIMAL(EXACT),
  MONEY(DECIMAL, "DECIMAL(12,2)", "0;0.01;0.5;-0.5;1;2.5;-1.5;365;9999999999.99"),
  RATE(DECIMAL, "DECIMAL(9,6)", "0;0.000001;-0.000005;0.0425;1;0.999999;-999.999999"),
  WIDE(
      DECIMAL,
      "DECIMAL(30,4)",
      "0;-0.0001;1.5;922337203685477.5808;-99999999999999999999999999.9999"),
  FLOAT(NUMBER),
  REAL(FLOAT, "REAL", "0;-0;1;0.1;-2.5;1e6;16777216;3.4e38;1e-38;NaN;Infinity"),
  DOUBLE(
      FLOAT,
      "DOUBLE PRECISION",
      "0;-0;1;-1;0.1;0.5;2.5;-3.5;1e15;1e-5;9223372036854775808;1.7e308;5e-324;NaN;Infinity;-Infinity"),
  TEXT(
      null,
      "TEXT",
      "; ;a;A;ab;abab;a b; a  ;é;École du SOIR;Straße;東京;😀x😀;a,b,,c;50%_\\;it's 2nd;a\nb\n;seven77;"
          + "a long text with a common prefix 1;a long text with a common prefix 2"),
  NUMERAL(
      TEXT,
      "TEXT",
      "0;-0;+7; 42 ;007;1.5;-2.5;.5;5.;1e3;1E-2;32768;2147483648;9223372036854775808;1e400;1e-400;"
          + "NaN;-inf;Infinity;1,5;1 2;--1;1e;.;;1d"),
  TRUTH(TEXT, "TEXT", "t;TRUE; yes ;y;on;1;f;False;no;N;off;0;tr;of;o;2;"),
  CLOCK_TEXT(
      TEXT,
      "TEXT",
      "2024-02-29;2023-02-29;2024-3-1;20240301;2024/03/01;March 1, 2024;1 Mar 2024;"
          + "2024-03-01 10:20;2024-03-01T23:59:59.9999995;2024-03-01 24:00:00;2024-03-01 10:20:30Z;"
          + "2024-03-01 01:00:00+05:30;2024-07-01 12:00 Europe/Paris;0044-03-15 BC;2024-13-01;"
          + "infinity;-infinity;10:20;10:20:30.5;1:02 PM;25:00;soon"),
  SPAN_TEXT(
      TEXT,
      "TEXT",
      "1 day;36 hours;1.5 days;1.5 months;1.5 years;-1 mon 2 days;1 year 2 mons 3 days 04:05:06.7;"
          + "-1 days +02:00:00;2 weeks ago;90 min;1-2;3 04:05;-04:05;100:00:00;P1Y2M3DT4H;PT0.5S;"
          + "5;1 fortnight;"),
  LIKE_PATTERN(
      TEXT, "TEXT", ";%;_;a%;%b;%a%b%;_b%;%É%;__;%\\%%;%\\_%;%\\\\;a\\;\\a%;%😀;a long%prefix _"),
  SIMILAR_PATTERN(TEXT, "TEXT", ";%;a_;(ab)*;%(b|c);[a-c]+%;a{1,2}b?;%.%;_*\\%%;("),
  REGEX(
      TEXT,
      "TEXT",
      ";a;^a;b$;.;a.b;(a)(b)?;[a-c]+;\\s+;\\d;\\w+;a*;a|ab;(é|京)$;^.*$;\\yb;[[:upper:]];("),
  BYTES(
      null,
      "BYTEA",
      "\\x;\\x00;\\x61;\\x6162;\\xff00;\\x80;\\xc3a9;\\x0102030405060708090a0b0c0d0e0f"),
  BOOLEAN(null, "BOOLEAN", "true;false"),
  MOMENT(null),
  DATE(
      MOMENT,
      "DATE",
      "2024-02-29;2024-01-31;2023-12-31;2021-01-03;2000-01-01;1970-01-01;1969-12-31;1582-10-10;"
          + "0001-01-01;9999-12-31;infinity;-infinity"),
  TIMESTAMP(
      MOMENT,
      "TIMESTAMP",
      "2024-02-29 00:00:00;2024-01-31 23:59:59.999999;2024-03-31 02:30:00;2024-10-27 02:30:00;"
          + "1969-12-31 23:59:59.5;0001-01-01 00:00:00;9999-12-31 23:59:59;infinity;-infinity"),
  TIMESTAMPTZ(
      MOMENT,
      "TIMESTAMPTZ",
      "2024-02-29 00:00:00+00;2024-03-31 01:00:00+00;2024-11-03 01:30:00-04;"
          + "1969-12-31 23:59:59.999999+00;2000-01-01 00:00:00+05:30;infinity;-infinity"),
  TIME(null, "TIME", "00:00:00;12:00:00;23:59:59.999999;00:00:00.000001;10:20:30.5"),
  INTERVAL(
      null,
      "INTERVAL",
      "0 days;1 day;24 hours;36 hours;30 days;1 mon;-1 mon;1 year;360 days;1 mon -1 day;"
          + "-1 day +25:00:00;1 year 2 mons 3 days 04:05:06.789;-00:00:00.000001;10000 years");

  private final Kind parent;
  private final String type;
  private final List<String> edges;

  Kind(Kind parent) {
    this(parent, "", "");
  }

  Kind(Kind parent, String type, String edges) {
    this.parent = parent;
    this.type = type;
    this.edges = List.of(edges.split(";", -1));
  }

  boolean takes(Kind other) {
    return other != null && (other == this || takes(other.parent));
  }

  /** This kind and those below it, as far as they have columns. */
  List<Kind> stored() {
    return Stream.of(values()).filter(kind -> takes(kind) && !kind.type.isEmpty()).toList();
  }

  String type() {
    return type;
  }

  /** The names of its two columns. */
  List<String> columns() {
    String name = name().toLowerCase(Locale.ROOT);
    return List.of(name + "1", name + "2");
  }

  /** NULL, an edge value or an everyday one. */
  String literal(Dice dice) {
    if (dice.chance(7)) {
      return "CAST(NULL AS " + type + ")";
    }
    String value = dice.chance(NUMBER.takes(this) ? 35 : 55) ? dice.pick(edges) : everyday(dice);
    boolean isBare =
        this == INTEGER || this == COUNT || (DECIMAL.takes(this) && value.contains("."));
    // Without its sign, the least INTEGER is a BIGINT.
    return isBare && !value.equals("-2147483648") && dice.chance(70)
        ? (value.startsWith("-") ? "(" + value + ")" : value)
        : "CAST('%s' AS %s)".formatted(value.replace("'", "''"), type);
  }

  private String everyday(Dice dice) {
    return switch (this) {
      case TINYINT, SMALLINT -> "" + dice.between(-11, 11);
      case INTEGER, BIGINT -> "" + dice.between(-100, 1000) * dice.pick(List.of(1, 1, 1, 997));
      case MONEY, WIDE, REAL -> digits(dice, 2);
      case RATE, DOUBLE -> digits(dice, 6);
      case DATE -> LocalDate.ofEpochDay(dice.between(-30_000, 30_000)).toString();
      case TIME -> LocalTime.ofSecondOfDay(dice.between(0, 1439) * 60L + 7) + dice.pick("", ".25");
      case TIMESTAMP -> DATE.everyday(dice) + " " + TIME.everyday(dice);
      case TIMESTAMPTZ -> TIMESTAMP.everyday(dice) + dice.pick("+00", "-08", "+05:45");
      case INTERVAL ->
          "%+d mons %+d days %+d seconds"
              .formatted(orZero(dice, 30), orZero(dice, 70), orZero(dice, 200_000));
      default -> dice.pick(edges);
    };
  }

  private static String digits(Dice dice, int places) {
    int most = dice.pick(List.of(1000, 1_000_000, 300_000_000));
    return BigDecimal.valueOf(dice.between(-most / 4, most), places).toPlainString();
  }

  private static int orZero(Dice dice, int most) {
    return dice.chance(35) ? 0 : dice.between(-most, most);
  }
}

package dev.sluice.sqltests.fuzz;

import dev.sluice.sqltests.Dice;
import java.util.ArrayList;
import java.util.List;

/**
 * The families of values. Only INT, DECIMAL and DOUBLE are computed with, and their values are so
 * small and round that no result overflows or depends on the order of a sum. The extremes are in
 * the WIDE kinds, which are compared, joined, grouped and sorted.
 */
enum Kind {
  INT(List.of("INTEGER", "BIGINT"), "0", "1", "2", "3", "4", "5", "7", "-1", "-3", "10", "100"),
  WIDE_INT(List.of("TINYINT", "SMALLINT", "INTEGER", "BIGINT"), "0", "1", "2", "3", "-1", "127"),
  DECIMAL(
      List.of("DECIMAL(9,2)", "DECIMAL(20,3)"), "0.00", "1.00", "1.50", "2.00", "-0.25", "99.99"),
  WIDE_DECIMAL(
      List.of("DECIMAL(38,4)", "DECIMAL(30,4)"),
      "0.0000",
      "1.0000",
      "1.5000",
      "-0.0001",
      "922337203685477.5808",
      "99999999999999999999999999.9999",
      "-99999999999999999999999999.9999"),
  DOUBLE(
      List.of("DOUBLE"), "0.0", "-0.0", "1", "2", "1.5", "-2.25", "NaN", "Infinity", "-Infinity"),
  REAL(List.of("REAL"), "0.0", "-0.0", "1", "1.5", "0.1", "NaN", "3.4e38"),
  TEXT(
      List.of("VARCHAR"),
      "a",
      "b",
      "",
      "ab",
      "a ",
      "A",
      "é",
      "東京",
      "😀",
      "seven77",
      "eight888",
      "a long text with a common prefix 1",
      "a long text with a common prefix 2"),
  DATE(List.of("DATE"), "2024-02-29", "2024-03-01", "1970-01-01", "1969-12-31", "9999-12-31"),
  TIMESTAMP(
      List.of("TIMESTAMP"),
      "2024-02-29 00:00:00",
      "2024-02-29 00:00:00.000001",
      "1970-01-01 00:00:00",
      "1969-12-31 23:59:59.999999"),
  BOOLEAN(List.of("BOOLEAN"), "true", "false");

  private final List<String> types;
  private final List<String> values;

  Kind(List<String> types, String... values) {
    this.types = types;
    this.values = List.of(values);
  }

  /** Any kind, with most weight on those that have most operators. */
  static Kind any(Dice dice) {
    return dice.chance(45) ? INT : dice.chance(20) ? TEXT : dice.pick(List.of(values()));
  }

  String anyType(Dice dice) {
    return dice.pick(types);
  }

  /** The values for a column of the given type, as text to cast from. */
  List<String> valuesOf(String type) {
    List<String> all = new ArrayList<>(values);
    if (this == WIDE_INT) {
      long greatest = Long.MAX_VALUE >> (64 - (8 << types.indexOf(type)));
      all.addAll(List.of("" + greatest, "" + (greatest - 1), "" + (-greatest - 1)));
    }
    return all;
  }

  String literal(Dice dice) {
    String value = dice.pick(values);
    return switch (this) {
      case INT, WIDE_INT, DECIMAL, WIDE_DECIMAL ->
          value.startsWith("-") ? "(" + value + ")" : value;
      case DOUBLE, REAL -> "CAST('" + value + "' AS " + this + ")";
      case TEXT -> "'" + value + "'";
      case DATE, TIMESTAMP -> this + " '" + value + "'";
      case BOOLEAN -> value;
    };
  }

  String nullLiteral() {
    return "CAST(NULL AS " + types.get(0) + ")";
  }

  /** A kind that both engines compare with this one exactly. */
  Kind comparable(Dice dice) {
    if (dice.chance(75)) {
      return this;
    }
    return switch (this) {
      case INT -> dice.pick(List.of(WIDE_INT, DECIMAL, DOUBLE));
      case WIDE_INT -> INT;
      case DECIMAL -> dice.pick(List.of(INT, WIDE_DECIMAL));
      case WIDE_DECIMAL -> DECIMAL;
      case DOUBLE -> dice.pick(List.of(INT, REAL));
      case DATE -> TIMESTAMP;
      default -> this;
    };
  }
}

package dev.sluice.formats.csv;

/** A way of writing values other than text. A column has a type if one fits all of its fields. */
enum Spelling {
  /** True or false, in any case. */
  BOOLEAN,
  /** 1,234.5 */
  DECIMAL_POINT,
  /** 1.234,5 */
  DECIMAL_COMMA,
  /** Dates and times, with 1/3/2024 as the first of March. */
  DAY_FIRST,
  /** Dates and times, with 1/3/2024 as the third of January. */
  MONTH_FIRST
}

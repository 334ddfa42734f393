package dev.sluice.adapter.parser;

import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlInternalOperator;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.jspecify.annotations.Nullable;

/** The operators of parse trees that Calcite has none for. None of them reaches a plan. */
public final class Syntax {
  /** A value, then the values that it is looked for among. */
  public static final SqlOperator IN_LIST = operator("IN");

  /** An interval, from its number of months. */
  public static final SqlOperator MONTHS = operator("MONTHS");

  /** An interval, from its number of microseconds. */
  public static final SqlOperator MICROS = operator("MICROS");

  /** The only item of a GROUP BY ALL. */
  public static final SqlOperator GROUP_BY_ALL = operator("GROUP BY ALL");

  /** The only item of an ORDER BY ALL. */
  public static final SqlOperator ORDER_BY_ALL = operator("ORDER BY ALL");

  /** Takes the place of a SELECT's QUALIFY: that condition, or null, then the list of keys. */
  public static final SqlOperator DISTINCT_ON = operator("DISTINCT ON");

  private Syntax() {}

  public static boolean is(@Nullable SqlNode node, SqlOperator operator) {
    return node instanceof SqlCall call && call.getOperator() == operator;
  }

  private static SqlOperator operator(String name) {
    return new SqlInternalOperator(name, SqlKind.OTHER_FUNCTION);
  }
}

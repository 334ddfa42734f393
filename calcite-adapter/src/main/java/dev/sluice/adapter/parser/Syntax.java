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

  /** An interval: the name of its type's kind, then its months, days and microseconds. */
  public static final SqlOperator INTERVAL = operator("INTERVAL");

  /** The start of a period, then its end or, if that is an interval, its length. */
  public static final SqlOperator PERIOD_END = operator("PERIOD END");

  /** The only item of a GROUP BY ALL. */
  public static final SqlOperator GROUP_BY_ALL = operator("GROUP BY ALL");

  /** The only item of an ORDER BY ALL. */
  public static final SqlOperator ORDER_BY_ALL = operator("ORDER BY ALL");

  /** Takes the place of a SELECT's QUALIFY: that condition, or null, then the list of keys. */
  public static final SqlOperator DISTINCT_ON = operator("DISTINCT ON");

  /** A name as text, then an expression that stands for a function of that name. */
  public static final SqlOperator NAMED = operator("NAMED");

  /** A name as text, then the value that a call gives to the parameter of that name. */
  public static final SqlOperator ARGUMENT = operator("=>");

  /** The items of {@code ARRAY[...]}; see {@link ArrayIdioms}. */
  public static final SqlOperator ARRAY = operator("ARRAY");

  /** Around the count of FETCH ... WITH TIES. */
  public static final SqlOperator WITH_TIES = operator("WITH TIES");

  /** Around an offset of a GROUPS frame, which is otherwise a RANGE frame. */
  public static final SqlOperator GROUPS = operator("GROUPS");

  /** The name of the session's folder. */
  public static final SqlOperator DATABASE = operator("DATABASE");

  /** The name that the session's user logged in with. */
  public static final SqlOperator USER = operator("USER");

  private Syntax() {}

  public static boolean is(@Nullable SqlNode node, SqlOperator operator) {
    return node instanceof SqlCall call && call.getOperator() == operator;
  }

  private static SqlOperator operator(String name) {
    return new SqlInternalOperator(name, SqlKind.OTHER_FUNCTION);
  }
}

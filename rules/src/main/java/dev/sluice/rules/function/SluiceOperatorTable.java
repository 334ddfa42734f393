package dev.sluice.rules.function;

import dev.sluice.runtime.expr.function.Functions;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlPrefixOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.util.SqlOperatorTables;

/** The functions and operators of Sluice's SQL. */
public final class SluiceOperatorTable {

  /** These are in the table of functions, but SQL writes them between their operands. */
  private static final Set<String> KEYWORDS = Set.of("like", "ilike", "similar");

  private static final Map<SqlOperator, SqlOperator> INFIX =
      Stream.of(
              SqlStdOperatorTable.PLUS,
              SqlStdOperatorTable.MINUS,
              SqlStdOperatorTable.MULTIPLY,
              SqlStdOperatorTable.DIVIDE,
              SqlStdOperatorTable.PERCENT_REMAINDER,
              SqlStdOperatorTable.CONCAT)
          .collect(Collectors.toMap(standard -> standard, InfixOperator::new));

  private static final int PREFIX_PRECEDENCE = 80;

  private static final SqlOperator NEGATION =
      new SqlPrefixOperator(
          "-", SqlKind.MINUS_PREFIX, PREFIX_PRECEDENCE, CallTypes::result, null, OperandTypes.ANY);

  /** Filling the table takes a new JVM a while, so it waits for the first query that needs it. */
  private static final class Named {
    static final Map<String, SqlOperator> FUNCTIONS =
        Functions.names().stream()
            .filter(name -> name.matches("[a-z{].*") && !KEYWORDS.contains(name))
            .collect(Collectors.toUnmodifiableMap(name -> name, LibraryFunction::new));
  }

  private SluiceOperatorTable() {}

  /** The scalar functions, by their names in lower case. */
  public static Map<String, SqlOperator> functions() {
    return Named.FUNCTIONS;
  }

  public static SqlOperatorTable instance() {
    return SqlOperatorTables.of(Named.FUNCTIONS.values());
  }

  /**
   * Sluice's own form of a standard operator such as +, or the operator itself if there is none.
   */
  public static SqlOperator arithmetic(SqlOperator standard) {
    return standard.equals(SqlStdOperatorTable.UNARY_MINUS)
        ? NEGATION
        : INFIX.getOrDefault(standard, standard);
  }
}

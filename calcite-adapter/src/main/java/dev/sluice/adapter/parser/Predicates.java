package dev.sluice.adapter.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Builds conditions for the grammar's actions, and spells out those on rows and ranges. */
public final class Predicates {
  private Predicates() {}

  /** One call for all terms, so that a long chain does not make a deep tree. */
  public static SqlNode and(List<SqlNode> terms) {
    return chain(SqlStdOperatorTable.AND, terms);
  }

  public static SqlNode or(List<SqlNode> terms) {
    return chain(SqlStdOperatorTable.OR, terms);
  }

  public static SqlNode not(SqlNode condition) {
    return Nodes.call(SqlStdOperatorTable.NOT, condition.getParserPosition(), condition);
  }

  /** A comparison of two values, or of two rows field by field. */
  public static SqlNode compare(SqlOperator operator, SqlNode left, SqlNode right) {
    if (left.getKind() != SqlKind.ROW || right.getKind() != SqlKind.ROW) {
      return Nodes.call(operator, left.getParserPosition(), left, right);
    }
    List<SqlNode> lefts = ((SqlCall) left).getOperandList();
    List<SqlNode> rights = ((SqlCall) right).getOperandList();
    if (lefts.size() != rights.size()) {
      throw SqlError.invalid(
          right, "Cannot compare rows of %d and %d values".formatted(lefts.size(), rights.size()));
    }
    return switch (operator.kind) {
      case EQUALS, IS_NOT_DISTINCT_FROM -> and(pairwise(operator, lefts, rights));
      case NOT_EQUALS, IS_DISTINCT_FROM -> or(pairwise(operator, lefts, rights));
      default -> inDictionaryOrder(operator, lefts, rights);
    };
  }

  /** {@code value IN (list)}, where the list may be one query. */
  public static SqlNode in(SqlNode value, SqlNodeList list) {
    SqlParserPos pos = value.getParserPosition();
    if (list.size() == 1 && list.get(0).isA(SqlKind.QUERY)) {
      return Nodes.call(SqlStdOperatorTable.IN, pos, value, list.get(0));
    }
    if (value.getKind() == SqlKind.ROW) {
      return quantified(SqlStdOperatorTable.EQUALS, false, value, list);
    }
    List<SqlNode> operands = new ArrayList<>(List.of(value));
    operands.addAll(list);
    return new SqlBasicCall(Syntax.IN_LIST, operands, pos);
  }

  /** A comparison with ANY or ALL of a query or a list. */
  public static SqlNode quantified(SqlOperator operator, boolean all, SqlNode value, SqlNode set) {
    if (set instanceof SqlNodeList list) {
      List<SqlNode> terms = list.stream().map(item -> compare(operator, value, item)).toList();
      return all ? and(terms) : or(terms);
    }
    if (all) {
      SqlOperator opposite = SqlStdOperatorTable.some(operator.kind.negateNullSafe());
      return not(some(opposite, value, set));
    }
    return some(SqlStdOperatorTable.some(operator.kind), value, set);
  }

  public static SqlNode between(SqlNode value, SqlNode low, SqlNode high, boolean symmetric) {
    SqlNode inRange =
        and(
            List.of(
                compare(SqlStdOperatorTable.GREATER_THAN_OR_EQUAL, value, low),
                compare(SqlStdOperatorTable.LESS_THAN_OR_EQUAL, value, high)));
    return symmetric ? or(List.of(inRange, between(value, high, low, false))) : inRange;
  }

  /**
   * Whether two periods, each a row of two ends in either order, share a moment. They exclude their
   * later end.
   */
  public static SqlNode overlaps(SqlNode first, SqlNode second) {
    List<SqlNode> a = period(first);
    List<SqlNode> b = period(second);
    // The standard's formula, which is unknown whenever an end that it looks at is NULL.
    SqlNode endsAreKnown =
        or(
            List.of(
                compare(SqlStdOperatorTable.EQUALS, a.get(1), b.get(1)),
                compare(SqlStdOperatorTable.NOT_EQUALS, a.get(1), b.get(1))));
    SqlNode startTogether = compare(SqlStdOperatorTable.EQUALS, a.get(0), b.get(0));
    return or(
        List.of(startsWithin(a, b), startsWithin(b, a), and(List.of(startTogether, endsAreKnown))));
  }

  private static SqlNode startsWithin(List<SqlNode> later, List<SqlNode> earlier) {
    SqlOperator less = SqlStdOperatorTable.LESS_THAN;
    return and(
        List.of(
            compare(less, earlier.get(0), later.get(0)),
            or(
                List.of(
                    compare(less, later.get(0), earlier.get(1)),
                    compare(less, later.get(1), earlier.get(1))))));
  }

  /** The start and the end. If one is NULL, the other is the start. */
  private static List<SqlNode> period(SqlNode row) {
    if (!(row instanceof SqlCall ends
        && ends.getKind() == SqlKind.ROW
        && ends.operandCount() == 2)) {
      throw SqlError.invalid(row, "OVERLAPS compares two pairs: (start, end)");
    }
    SqlNode from = ends.operand(0);
    SqlNode to = Nodes.call(Syntax.PERIOD_END, row.getParserPosition(), from, ends.operand(1));
    SqlNode end =
        Nodes.when(
            compare(SqlStdOperatorTable.LESS_THAN, from, to),
            to,
            Nodes.when(compare(SqlStdOperatorTable.GREATER_THAN_OR_EQUAL, from, to), from, null));
    return List.of(Nodes.function("least", row.getParserPosition(), from, to), end);
  }

  private static SqlNode some(SqlOperator some, SqlNode value, SqlNode query) {
    SqlOperator operator = some == SqlStdOperatorTable.SOME_EQ ? SqlStdOperatorTable.IN : some;
    return Nodes.call(operator, value.getParserPosition(), value, query);
  }

  private static SqlNode chain(SqlOperator operator, List<SqlNode> terms) {
    SqlNode first = terms.get(0);
    return terms.size() == 1 ? first : new SqlBasicCall(operator, terms, first.getParserPosition());
  }

  private static List<SqlNode> pairwise(
      SqlOperator operator, List<SqlNode> lefts, List<SqlNode> rights) {
    return IntStream.range(0, lefts.size())
        .mapToObj(i -> compare(operator, lefts.get(i), rights.get(i)))
        .toList();
  }

  /** {@code (a, b) <= (x, y)} is {@code a < x OR a = x AND b <= y}. */
  private static SqlNode inDictionaryOrder(
      SqlOperator operator, List<SqlNode> lefts, List<SqlNode> rights) {
    boolean less =
        operator.kind == SqlKind.LESS_THAN || operator.kind == SqlKind.LESS_THAN_OR_EQUAL;
    SqlOperator strict = less ? SqlStdOperatorTable.LESS_THAN : SqlStdOperatorTable.GREATER_THAN;
    int last = lefts.size() - 1;
    SqlNode rest = compare(operator, lefts.get(last), rights.get(last));
    for (int i = last - 1; i >= 0; i--) {
      SqlNode tie = compare(SqlStdOperatorTable.EQUALS, lefts.get(i), rights.get(i));
      rest = or(List.of(compare(strict, lefts.get(i), rights.get(i)), and(List.of(tie, rest))));
    }
    return rest;
  }
}

package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.vector.Decimals;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.parser.SqlParserUtil;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/** Builds the nodes of parse trees, for the grammar's actions. */
public final class Nodes {
  private static final int SHORT_BYTES = 256;

  private Nodes() {}

  /** A call whose place covers {@code pos} and all its operands. */
  public static SqlCall call(SqlOperator operator, SqlParserPos pos, SqlNode... operands) {
    return new SqlBasicCall(operator, List.of(operands), pos.plusAll(operands));
  }

  public static SqlCall function(String name, SqlParserPos pos, SqlNode... arguments) {
    return function(name, pos, List.of(arguments));
  }

  public static SqlCall function(String name, SqlParserPos pos, List<SqlNode> arguments) {
    return function(new SqlIdentifier(name, pos), null, arguments);
  }

  /** A call by name, which is looked up later. */
  public static SqlCall function(
      SqlIdentifier name, @Nullable SqlLiteral quantifier, List<SqlNode> arguments) {
    SqlOperator function =
        new SqlUnresolvedFunction(
            name, null, null, null, null, SqlFunctionCategory.USER_DEFINED_FUNCTION);
    return new SqlBasicCall(function, arguments, name.getParserPosition(), quantifier);
  }

  public static SqlNode over(SqlCall call, @Nullable SqlNode filter, SqlNode window) {
    SqlParserPos pos = call.getParserPosition();
    SqlNode filtered = filter == null ? call : call(SqlStdOperatorTable.FILTER, pos, call, filter);
    return call(SqlStdOperatorTable.OVER, pos, filtered, window);
  }

  /** See {@link Syntax#NAMED}. */
  static SqlNode named(String name, SqlNode meaning) {
    SqlParserPos pos = meaning.getParserPosition();
    return call(Syntax.NAMED, pos, text(name, pos), meaning);
  }

  /** A CASE with one condition. */
  static SqlNode when(SqlNode condition, SqlNode then, @Nullable SqlNode otherwise) {
    return SqlCase.createSwitched(
        condition.getParserPosition(),
        null,
        SqlNodeList.of(condition),
        SqlNodeList.of(then),
        otherwise);
  }

  static SqlNode integer(int value, SqlParserPos pos) {
    return SqlLiteral.createExactNumeric(Integer.toString(value), pos);
  }

  /** The keys of an ORDER BY that gives the opposite order. */
  static SqlNodeList reversed(SqlNodeList keys) {
    return new SqlNodeList(keys.stream().map(Nodes::opposite).toList(), keys.getParserPosition());
  }

  private static SqlNode opposite(SqlNode key) {
    SqlParserPos pos = key.getParserPosition();
    return switch (key.getKind()) {
      case DESCENDING -> ((SqlCall) key).operand(0);
      case NULLS_FIRST ->
          call(SqlStdOperatorTable.NULLS_LAST, pos, opposite(((SqlCall) key).operand(0)));
      case NULLS_LAST ->
          call(SqlStdOperatorTable.NULLS_FIRST, pos, opposite(((SqlCall) key).operand(0)));
      default -> call(SqlStdOperatorTable.DESC, pos, key);
    };
  }

  /** The bound of a frame, with its offset, if any, counted in groups of peers. */
  public static @Nullable SqlNode inGroups(@Nullable SqlNode bound) {
    return bound instanceof SqlCall offset
        ? call(
            offset.getOperator(),
            bound.getParserPosition(),
            call(Syntax.GROUPS, bound.getParserPosition(), offset.<SqlNode>operand(0)))
        : bound;
  }

  /** Accepts the collations that are the one that Sluice has. */
  public static void checkCollation(SqlIdentifier name) {
    if (!name.getSimple().matches("(?i)c|posix|ucs_basic|binary")) {
      throw SqlError.unsupported(
          "the collation " + name.getSimple() + "; text is ordered by code point",
          name.getParserPosition());
    }
  }

  /**
   * A cast.
   *
   * @param lenient whether a value that does not convert becomes NULL
   */
  public static SqlNode cast(SqlNode value, TypeSpec type, boolean lenient) {
    SqlParserPos pos = type.getParserPos();
    SqlOperator cast = lenient ? SqlLibraryOperators.TRY_CAST : SqlStdOperatorTable.CAST;
    boolean isInterval = type.getTypeName().getSimple().equals("interval");
    if (isInterval && !lenient && value instanceof SqlCharStringLiteral text) {
      // The text tells which type of interval is needed.
      return Intervals.literal(text.getValueAs(String.class), null, text.getParserPosition());
    }

    return call(cast, pos, value, new SqlDataTypeSpec(type, pos));
  }

  public static SqlNode text(String text, SqlParserPos pos) {
    return SqlLiteral.createCharString(text, pos);
  }

  /** The text of a literal such as {@code E'two\nlines'}. */
  public static String unescape(String image, SqlParserPos pos) {
    try {
      return SqlParserUtil.parseCString(image);
    } catch (SqlParserUtil.MalformedUnicodeEscape | IllegalArgumentException e) {
      throw SqlError.at(pos, ErrorCode.SYNTAX, "Malformed escape in " + image);
    }
  }

  /** A literal such as {@code X'CAFE'}. */
  public static SqlNode bytes(String image, SqlParserPos pos) {
    try {
      byte[] bytes = HexFormat.of().parseHex(image, 2, image.length() - 1);
      // Calcite's literal takes quadratic time to give its bytes back.
      return bytes.length <= SHORT_BYTES
          ? SqlLiteral.createBinaryString(bytes, pos)
          : cast(
              text("\\x" + image.substring(2, image.length() - 1), pos),
              TypeSpec.of("varbinary", List.of(), pos),
              false);
    } catch (IllegalArgumentException e) {
      throw SqlError.at(pos, ErrorCode.SYNTAX, image + " must hold pairs of hexadecimal digits");
    }
  }

  /** A number is a DOUBLE if it has an exponent, or more digits than a DECIMAL holds. */
  public static SqlNode number(String image, SqlParserPos pos) {
    boolean hasExponent = image.indexOf('e') >= 0 || image.indexOf('E') >= 0;
    if (!hasExponent && image.length() <= 2 * Decimals.MAX_PRECISION) {
      BigDecimal exact = new BigDecimal(image);
      if (Math.max(exact.precision(), exact.scale()) <= Decimals.MAX_PRECISION) {
        return SqlLiteral.createExactNumeric(image.endsWith(".") ? image + "0" : image, pos);
      }
    }
    double value = Double.parseDouble(image);
    if (Double.isInfinite(value)) {
      throw SqlError.at(pos, ErrorCode.OVERFLOW, "The number is out of range for DOUBLE");
    }
    return SqlLiteral.createApproxNumeric(Double.toString(value), pos);
  }

  /** The sign belongs to an exact literal, so that the lowest INTEGER can be written. */
  public static SqlNode negate(SqlNode value, SqlParserPos pos) {
    return value instanceof SqlNumericLiteral number && number.isExact()
        ? SqlLiteral.createNegative(number, pos)
        : call(SqlStdOperatorTable.UNARY_MINUS, pos, value);
  }

  /** The one item of a list, or a row of its items. */
  public static SqlNode parenthesized(SqlNodeList list) {
    return list.size() == 1
        ? list.get(0)
        : new SqlBasicCall(SqlStdOperatorTable.ROW, list.getList(), list.getParserPosition());
  }

  public static SqlNode as(SqlNode value, SqlIdentifier alias) {
    return call(SqlStdOperatorTable.AS, alias.getParserPosition(), value, alias);
  }

  public static SqlNode tableAs(SqlNode table, SqlIdentifier alias, List<SqlIdentifier> columns) {
    List<SqlNode> operands = new ArrayList<>(List.of(table, alias));
    operands.addAll(columns);
    return new SqlBasicCall(SqlStdOperatorTable.AS, operands, table.getParserPosition());
  }

  /**
   * Whether a word after a table is its alias. {@code a SEMI JOIN b} must not pass for an inner
   * join of a table named SEMI.
   */
  public static boolean isTableAlias(String word, String next) {
    String following = next.toUpperCase(Locale.ROOT);
    return switch (word.toUpperCase(Locale.ROOT)) {
      case "SEMI", "ANTI", "ASOF" -> !Set.of("JOIN", "LEFT", "RIGHT", "INNER").contains(following);
      case "PIVOT", "UNPIVOT" -> !Set.of("(", "INCLUDE", "EXCLUDE").contains(following);
      case "TABLESAMPLE" -> false;
      default -> true;
    };
  }

  /** Refuses DuckDB's {@code a POSITIONAL JOIN b}. */
  public static void checkBareTableAlias(SqlIdentifier alias, String nextWord) {
    if (alias.getSimple().equalsIgnoreCase("positional") && nextWord.equalsIgnoreCase("join")) {
      throw SqlError.unsupported("POSITIONAL JOIN", alias.getParserPosition());
    }
  }

  public static SqlNode commaJoin(SqlNode left, SqlNode right) {
    SqlParserPos pos = right.getParserPosition();
    return new SqlJoin(
        pos,
        left,
        SqlLiteral.createBoolean(false, pos),
        JoinType.COMMA.symbol(pos),
        right,
        JoinConditionType.NONE.symbol(pos),
        null);
  }

  public static SqlSelect selectAll(SqlNode from) {
    return select(List.of(SqlIdentifier.star(from.getParserPosition())), from);
  }

  static SqlSelect select(List<SqlNode> items, SqlNode from) {
    SqlParserPos pos = from.getParserPosition();
    return new SqlSelect(
        pos,
        null,
        new SqlNodeList(items, pos),
        from,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  /** The query for those rows of a table that do not meet a condition. */
  public static SqlNode rowsWithout(SqlIdentifier table, SqlNode condition) {
    SqlSelect select = selectAll(table);
    select.setWhere(
        call(SqlStdOperatorTable.IS_NOT_TRUE, condition.getParserPosition(), condition));
    return select;
  }

  /** See {@link Syntax#DISTINCT_ON}. */
  public static @Nullable SqlNode distinctOn(List<SqlNode> keys, @Nullable SqlNode qualify) {
    if (keys.isEmpty()) {
      return qualify;
    }
    SqlParserPos pos = keys.get(0).getParserPosition();
    return Syntax.DISTINCT_ON.createCall(pos, qualify, new SqlNodeList(keys, pos));
  }

  public static SqlNodeList orderByAll(boolean descending, SqlParserPos pos) {
    SqlNode all = call(Syntax.ORDER_BY_ALL, pos);
    return SqlNodeList.of(descending ? call(SqlStdOperatorTable.DESC, pos, all) : all);
  }

  /** A query with whatever ORDER BY, OFFSET and LIMIT follow it. */
  public static SqlNode ordered(
      SqlNode query, SqlNodeList order, @Nullable SqlNode offset, @Nullable SqlNode fetch) {
    if (order.isEmpty() && offset == null && fetch == null) {
      return query;
    }
    return new SqlOrderBy(query.getParserPosition(), requireQuery(query), order, offset, fetch);
  }

  public static SqlNode requireQuery(SqlNode node) {
    if (!node.isA(SqlKind.QUERY)) {
      throw SqlError.at(node, ErrorCode.SYNTAX, "Syntax error: expected a query");
    }
    return node;
  }

  public static void addOption(Map<String, String> options, SqlIdentifier name, String value) {
    if (options.put(name.getSimple().toLowerCase(Locale.ROOT), value) != null) {
      throw SqlError.invalid(name, "The option " + name.getSimple() + " is given twice");
    }
  }

  /** The operands of a call or the items of a list; an operand that was left out is null. */
  public static List<? extends @Nullable SqlNode> children(SqlNode node) {
    CancelPoint.check();
    if (node instanceof SqlNodeList list) {
      return list;
    }
    return node instanceof SqlCall call ? call.getOperandList() : List.of();
  }

  /** The position of the first node that is written like this one, or -1. */
  public static int indexOf(SqlNode node, List<SqlNode> nodes) {
    return IntStream.range(0, nodes.size())
        .filter(i -> node.equalsDeep(nodes.get(i), Litmus.IGNORE))
        .findFirst()
        .orElse(-1);
  }

  /** Whether this is {@code *} or {@code table.*}. */
  public static boolean isStar(SqlNode node) {
    return node instanceof SqlIdentifier name && name.isStar();
  }

  /** The text of a text literal; null for any other node. */
  public static @Nullable String textOf(SqlNode node) {
    return node instanceof SqlCharStringLiteral text ? text.getValueAs(String.class) : null;
  }
}

package dev.sluice.adapter.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Sluice has no array values, but most arrays in reports are taken apart where they are made. This
 * spells such pairs out without the array:
 *
 * <pre>
 * (array_agg(x ORDER BY t))[1]        first(x ORDER BY t)
 * array_to_string(array_agg(x), ',')  string_agg(x, ',')
 * unnest(ARRAY[1, 2])                 VALUES (1), (2)
 * </pre>
 */
public final class ArrayIdioms {
  public static final String UNNEST = "unnest";

  private static final Set<String> SPLITS =
      Set.of("string_to_array", "string_split", "str_split", "split");
  private static final Set<String> COLLECTORS = Set.of("array_agg", "list");
  private static final Set<String> SERIES = Set.of("sequence", "generate_series", "range");
  private static final Set<String> MATCHES = Set.of("regexp_match");
  private static final Set<String> CONSUMERS =
      Set.of("array_to_string", "array_join", "array_length", "cardinality", "element_at");

  private ArrayIdioms() {}

  /** Whether a function makes or takes an array. If the binder meets one, it fitted no idiom. */
  public static boolean isArrayFunction(String name) {
    return Stream.of(SPLITS, COLLECTORS, MATCHES, CONSUMERS)
        .anyMatch(names -> names.contains(name));
  }

  public static SqlError unsupported(SqlParserPos pos) {
    return SqlError.unsupported(
        "arrays as values; use string_agg, or take the array apart where it is made", pos);
  }

  /** {@code array[index]}, which counts from 1, or from -1 backwards. */
  public static SqlNode element(SqlNode array, SqlNode index) {
    SqlParserPos pos = array.getParserPosition();
    FunctionCall split = split(array);
    if (split != null) {
      SqlNode exists =
          Predicates.between(
              Nodes.function("abs", pos, index), Nodes.integer(1, pos), length(split), false);
      return Nodes.named(split.name(), Nodes.when(exists, part(split, index), null));
    }
    FunctionCall match = FunctionCall.match(array, MATCHES);
    if (match != null && (match.arguments().size() == 2 || match.arguments().size() == 3)) {
      List<SqlNode> given = match.arguments();
      SqlNode flags = given.size() == 3 ? given.get(2) : Nodes.text("", pos);
      SqlNode one = Nodes.integer(1, pos);
      return Nodes.named(
          match.name(),
          Nodes.function("regexp_substr", pos, given.get(0), given.get(1), one, one, flags, index));
    }
    FunctionCall collector = FunctionCall.match(array, COLLECTORS);
    String end =
        index instanceof SqlNumericLiteral number
            ? Map.of("1", "first", "-1", "last").get(number.toValue())
            : null;
    if (collector != null
        && collector.window() == null
        && collector.function().getFunctionQuantifier() == null
        && end != null) {
      return Nodes.named(collector.name(), Shorthands.firstOrLast(collector.renamed(end)));
    }
    if (array instanceof SqlCall items && Syntax.is(items, Syntax.ARRAY)) {
      List<SqlNode> positions =
          IntStream.rangeClosed(1, items.operandCount())
              .mapToObj(n -> Nodes.integer(n, pos))
              .toList();
      return Nodes.named(
          "array",
          SqlCase.createSwitched(
              pos,
              index,
              new SqlNodeList(positions, pos),
              new SqlNodeList(items.getOperandList(), pos),
              null));
    }
    throw unsupported(pos);
  }

  /** A query for the elements, in a column named {@value #UNNEST}, and perhaps their positions. */
  public static SqlNode rows(SqlNode array, boolean numbered) {
    SqlParserPos pos = array.getParserPosition();
    // No name in the array's own expression can be this one by accident.
    SqlIdentifier position = new SqlIdentifier("unnest position", pos);
    SqlIdentifier alias = new SqlIdentifier("unnest rows", pos);
    SqlIdentifier column = new SqlIdentifier(UNNEST, pos);
    SqlNode element = column;
    SqlNode from;
    FunctionCall split = split(array);
    FunctionCall series = FunctionCall.match(array, SERIES);
    if (split != null) {
      List<SqlNode> bounds = List.of(Nodes.integer(1, pos), length(split));
      from =
          Nodes.tableAs(
              new TableCall(new SqlIdentifier("generate_series", pos), bounds, Map.of()),
              alias,
              List.of(position));
      element = Nodes.as(part(split, position), column);
    } else if (series != null && series.isPlain() && !numbered) {
      from =
          Nodes.tableAs(
              new TableCall(new SqlIdentifier(series.name(), pos), series.arguments(), Map.of()),
              alias,
              List.of(column));
    } else if (array instanceof SqlCall items && Syntax.is(items, Syntax.ARRAY)) {
      List<SqlNode> rows = new ArrayList<>();
      for (SqlNode item : items.getOperandList()) {
        rows.add(
            Nodes.call(SqlStdOperatorTable.ROW, pos, item, Nodes.integer(rows.size() + 1, pos)));
      }
      from =
          Nodes.tableAs(
              SqlStdOperatorTable.VALUES.createCall(pos, rows), alias, List.of(column, position));
    } else {
      throw unsupported(pos);
    }
    return Nodes.select(
        numbered
            ? List.of(element, Nodes.as(position, new SqlIdentifier("ordinality", pos)))
            : List.of(element),
        from);
  }

  /** What follows ANY or ALL, as a list of values or as a query. */
  public static SqlNode set(SqlNode array) {
    SqlParserPos pos = array.getParserPosition();
    if (array instanceof SqlCall items && Syntax.is(items, Syntax.ARRAY)) {
      return new SqlNodeList(items.getOperandList(), pos);
    }
    String text = Nodes.textOf(array);
    if (text != null && text.matches("\\{[^{}\"\\\\]+}")) {
      // PostgreSQL's literal, such as '{paid,open}', if no item needs quotes.
      return new SqlNodeList(
          Stream.of(text.substring(1, text.length() - 1).split(",", -1))
              .map(String::strip)
              .map(
                  item ->
                      item.equalsIgnoreCase("null")
                          ? SqlLiteral.createNull(pos)
                          : Nodes.text(item, pos))
              .toList(),
          pos);
    }
    return array.isA(SqlKind.QUERY) ? array : rows(array, false);
  }

  /** What a function of an array stands for; null if the call is none that is known. */
  static @Nullable SqlNode consume(FunctionCall call) {
    List<SqlNode> arguments = call.arguments();
    if (arguments.isEmpty() || arguments.size() > 2 || !call.isPlain()) {
      return null;
    }
    SqlNode array = arguments.get(0);
    SqlNode second = arguments.size() == 2 ? arguments.get(1) : null;
    boolean firstDimension =
        second == null
            || (second instanceof SqlNumericLiteral number && "1".equals(number.toValue()));
    return switch (call.name()) {
      case "array_to_string", "array_join" -> second == null ? null : joined(array, second);
      case "element_at" -> second == null ? null : element(array, second);
      case "array_length", "cardinality", "len", "length" -> firstDimension ? length(array) : null;
      default -> null;
    };
  }

  private static @Nullable SqlNode joined(SqlNode array, SqlNode separator) {
    SqlParserPos pos = array.getParserPosition();
    if (array instanceof SqlCall items && Syntax.is(items, Syntax.ARRAY)) {
      return Nodes.function(
          "concat_ws",
          pos,
          Stream.concat(Stream.of(separator), items.getOperandList().stream()).toList());
    }
    FunctionCall collector = FunctionCall.match(array, COLLECTORS);
    if (collector == null || collector.arguments().size() != 1) {
      return null;
    }
    // No rows make no array, but only NULLs make an empty text.
    SqlNode text =
        collector
            .renamed("string_agg")
            .with(List.of(collector.arguments().get(0), separator))
            .toNode();
    SqlNode empty =
        collector
            .renamed("min")
            .with(List.of(Nodes.text("", pos)))
            .ordered(SqlNodeList.EMPTY)
            .toNode();
    return Nodes.function("coalesce", pos, text, empty);
  }

  private static @Nullable SqlNode length(SqlNode array) {
    if (array instanceof SqlCall items && Syntax.is(items, Syntax.ARRAY)) {
      return Nodes.integer(items.operandCount(), array.getParserPosition());
    }
    FunctionCall split = split(array);
    return split == null ? null : length(split);
  }

  /** PostgreSQL splits the empty text into no parts, the others into one. */
  private static SqlNode length(FunctionCall split) {
    SqlParserPos pos = split.pos();
    SqlNode count = split.renamed("split_count").toNode();
    SqlNode isEmpty =
        Predicates.compare(
            SqlStdOperatorTable.EQUALS, split.arguments().get(0), Nodes.text("", pos));
    return split.name().equals("string_to_array")
        ? Nodes.when(isEmpty, Nodes.integer(0, pos), count)
        : count;
  }

  private static SqlNode part(FunctionCall split, SqlNode index) {
    return Nodes.function(
        "split_part", split.pos(), split.arguments().get(0), split.arguments().get(1), index);
  }

  private static @Nullable FunctionCall split(SqlNode array) {
    FunctionCall split = FunctionCall.match(array, SPLITS);
    return split != null && split.isPlain() && split.arguments().size() == 2 ? split : null;
  }
}

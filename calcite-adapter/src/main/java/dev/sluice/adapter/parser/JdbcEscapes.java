package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.Casts;
import java.sql.JDBCType;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Gives the calls in {@code {fn ...}} the meanings of Appendix C of the JDBC specification. No
 * argument is written twice, so that nesting them cannot multiply a statement's size. A name in
 * braces is one of the runtime's {@code EscapeFunctions}.
 */
public final class JdbcEscapes {
  public static final String NUMERIC_FUNCTIONS =
      "ABS,ACOS,ASIN,ATAN,ATAN2,CEILING,COS,COT,DEGREES,EXP,FLOOR,LOG,LOG10,MOD,PI,POWER,RADIANS,"
          + "RAND,ROUND,SIGN,SIN,SQRT,TAN,TRUNCATE";
  public static final String STRING_FUNCTIONS =
      "ASCII,CHAR,CHAR_LENGTH,CHARACTER_LENGTH,CONCAT,DIFFERENCE,INSERT,LCASE,LEFT,LENGTH,LOCATE,"
          + "LTRIM,OCTET_LENGTH,POSITION,REPEAT,REPLACE,RIGHT,RTRIM,SOUNDEX,SPACE,SUBSTRING,UCASE";
  public static final String TIME_FUNCTIONS =
      "CURDATE,CURRENT_DATE,CURRENT_TIME,CURRENT_TIMESTAMP,CURTIME,DAYNAME,DAYOFMONTH,DAYOFWEEK,"
          + "DAYOFYEAR,EXTRACT,HOUR,MINUTE,MONTH,MONTHNAME,NOW,QUARTER,SECOND,TIMESTAMPADD,"
          + "TIMESTAMPDIFF,WEEK,YEAR";
  public static final String SYSTEM_FUNCTIONS = "DATABASE,IFNULL,USER";

  private static final List<String> TIME_UNITS =
      List.of("frac_second second minute hour day week month quarter year".split(" "));

  /** The types that Sluice knows by another name than JDBC and ODBC do. */
  private static final Map<String, String> TYPES =
      Map.of(
          "bit", "boolean",
          "longn?varchar|nchar|n?clob|w(char|varchar|longvarchar)", "varchar",
          "longvarbinary", "varbinary",
          "timestamp_with_timezone", "timestamptz");

  private JdbcEscapes() {}

  /** What the expression in the braces means. Whatever JDBC does not define is plain SQL. */
  public static SqlNode function(SqlNode written) {
    if (!(written instanceof SqlBasicCall call
        && call.getOperator() instanceof SqlUnresolvedFunction
        && call.getFunctionQuantifier() == null)) {
      return written;
    }
    FunctionCall parts = FunctionCall.of(call);
    String name = parts.name();
    List<SqlNode> arguments = parts.arguments();
    SqlNode meaning =
        switch (name + "/" + arguments.size()) {
          case "length/2", "char_length/2", "character_length/2", "position/3", "substring/4" ->
              withLengthUnit(parts);
          default -> meaning(name, arguments, parts.pos());
        };
    return meaning == null ? written : Nodes.named(name, meaning);
  }

  /** Whether {@code {fn convert}} goes from one of {@link java.sql.Types} to another. */
  public static boolean converts(int from, int to) {
    try {
      Casts.conversion(type(from).type(), type(to).type());
      return true;
    } catch (SluiceException e) {
      return false;
    }
  }

  private static @Nullable SqlNode meaning(String name, List<SqlNode> a, SqlParserPos pos) {
    return switch (name + "/" + a.size()) {
      case "log/1" -> Nodes.function("ln", pos, a);
      case "space/1" -> Nodes.function("repeat", pos, Nodes.text(" ", pos), a.get(0));
      case "char/1" -> Nodes.function("chr", pos, a);
      case "insert/4" -> Nodes.function("overlay", pos, a.get(0), a.get(3), a.get(1), a.get(2));
      case "curdate/0" -> Nodes.function("current_date", pos);
      case "curtime/0" -> Nodes.function("current_time", pos);
      case "dayofweek/1" ->
          Nodes.call(
              SqlStdOperatorTable.PLUS, pos, Nodes.function(name, pos, a), Nodes.integer(1, pos));
      case "timestampadd/3", "timestampdiff/3" ->
          Nodes.function("{" + name + "}", pos, timeUnit(a.get(0)), a.get(1), a.get(2));
      case "rand/1", "length/1", "locate/2", "locate/3", "soundex/1", "difference/2" ->
          Nodes.function("{" + name + "}", pos, a);
      case "database/0" -> Nodes.call(Syntax.DATABASE, pos);
      case "user/0" -> Nodes.call(Syntax.USER, pos);
      case "convert/2" -> Nodes.cast(a.get(0), type(a.get(1)), false);
      default -> {
        if (name.matches(
            "space|char|insert|cur(date|time)|timestamp(add|diff)|locate|soundex|difference"
                + "|database|user|convert")) {
          throw SqlError.invalid(
              Nodes.text(name, pos),
              "{fn %s} does not take %d arguments".formatted(name, a.size()));
        }
        yield null;
      }
    };
  }

  /** A call whose last argument says whether it counts CHARACTERS or OCTETS. */
  private static SqlNode withLengthUnit(FunctionCall call) {
    SqlNode unit = Util.last(call.arguments());
    List<SqlNode> arguments = Util.skipLast(call.arguments());
    SqlParserPos pos = call.pos();
    if (word(unit).equals("characters")) {
      return function(call.with(arguments).toNode());
    }
    if (!word(unit).equals("octets")) {
      throw SqlError.invalid(unit, "Expected CHARACTERS or OCTETS");
    }
    return switch (call.name()) {
      case "position", "substring" ->
          Nodes.function("{" + call.name() + "_octets}", pos, arguments);
      case "length" -> Nodes.function("octet_length", pos, Nodes.function("rtrim", pos, arguments));
      default -> Nodes.function("octet_length", pos, arguments);
    };
  }

  private static SqlNode timeUnit(SqlNode written) {
    String unit = word(written).replaceFirst("^sql_tsi_", "");
    if (!TIME_UNITS.contains(unit)) {
      throw SqlError.invalid(
          written,
          "Expected SQL_TSI_ and one of " + String.join(", ", TIME_UNITS).toUpperCase(Locale.ROOT));
    }
    return Nodes.text(unit, written.getParserPosition());
  }

  /** A type such as SQL_INTEGER; one such as DECIMAL(9, 2) was parsed as a call. */
  private static TypeSpec type(SqlNode written) {
    SqlParserPos pos = written.getParserPosition();
    if (written instanceof SqlCall call
        && call.getOperator() instanceof SqlUnresolvedFunction
        && call.getOperandList().stream().allMatch(SqlNumericLiteral.class::isInstance)) {
      List<Integer> sizes =
          call.getOperandList().stream()
              .map(size -> ((SqlNumericLiteral) size).intValue(true))
              .toList();
      return type(FunctionCall.of(call).name(), sizes, pos);
    }
    if (word(written).isEmpty()) {
      throw SqlError.invalid(written, "Expected a type, such as SQL_INTEGER");
    }
    return type(word(written), List.of(), pos);
  }

  private static TypeSpec type(int code) {
    String name =
        Arrays.stream(JDBCType.values())
            .filter(type -> type.getVendorTypeNumber() == code)
            .findAny()
            .orElse(JDBCType.OTHER)
            .name();
    return type(name.toLowerCase(Locale.ROOT), List.of(), SqlParserPos.ZERO);
  }

  private static TypeSpec type(String written, List<Integer> sizes, SqlParserPos pos) {
    String name = written.replaceFirst("^sql_(type_)?", "");
    String own =
        TYPES.keySet().stream().filter(name::matches).findAny().map(TYPES::get).orElse(name);
    return TypeSpec.of(own, sizes, pos);
  }

  /** A bare word in lower case; empty for any other argument. */
  private static String word(SqlNode node) {
    return node instanceof SqlIdentifier name && name.isSimple()
        ? name.getSimple().toLowerCase(Locale.ROOT)
        : "";
  }
}

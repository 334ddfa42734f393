package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.ArrayIdioms;
import dev.sluice.adapter.parser.Intervals;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Syntax;
import dev.sluice.adapter.parser.TypeSpec;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.function.SluiceOperatorTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.Util;

/** Binds the calls that have a syntax of their own: operators, CASE and casts. */
final class Operators {
  private final Binder binder;
  private final TypeUnifier coercion;
  private final Function<SqlNode, RexNode> expressions;

  Operators(Binder binder, Function<SqlNode, RexNode> expressions) {
    this.binder = binder;
    this.coercion = binder.coercion;
    this.expressions = expressions;
  }

  RexNode bind(SqlCall call) {
    SqlOperator operator = call.getOperator();
    if (operator == Syntax.INTERVAL) {
      return binder.constants.interval(Intervals.valueOf(call), Intervals.typeOf(call));
    }
    if (operator == Syntax.NAMED) {
      return operand(call, 1);
    }
    if (operator == Syntax.PERIOD_END) {
      RexNode end = operand(call, 1);
      return TypeUnifier.typeOf(end).isInterval()
          ? arithmetic(
              SqlStdOperatorTable.PLUS.createCall(call.getParserPosition(), call.getOperandList()))
          : end;
    }
    if (operator == Syntax.DATABASE || operator == Syntax.USER) {
      return binder.constants.text(
          operator == Syntax.USER ? binder.catalog.user() : binder.catalog.name());
    }
    if (operator == Syntax.ARRAY) {
      throw ArrayIdioms.unsupported(call.getParserPosition());
    }
    if (operator == Syntax.ARGUMENT) {
      throw SluiceException.unsupported("named arguments, other than of make_interval");
    }
    if (operator == Syntax.IN_LIST) {
      return inList(operands(call));
    }
    return switch (call.getKind()) {
      case AND, OR, NOT -> logical(operator, conditions(call));
      case IS_TRUE, IS_NOT_TRUE, IS_FALSE, IS_NOT_FALSE ->
          binder.rex.makeCall(operator, conditions(call));
      case IS_NULL, IS_NOT_NULL -> binder.rex.makeCall(operator, operands(call));
      case EQUALS,
          NOT_EQUALS,
          LESS_THAN,
          LESS_THAN_OR_EQUAL,
          GREATER_THAN,
          GREATER_THAN_OR_EQUAL,
          IS_DISTINCT_FROM,
          IS_NOT_DISTINCT_FROM ->
          compare(operator, operands(call));
      case LIKE, SIMILAR, POSIX_REGEX_CASE_SENSITIVE, POSIX_REGEX_CASE_INSENSITIVE -> match(call);
      case CASE -> caseOf((SqlCase) call);
      case CAST, SAFE_CAST -> cast(call);
      case PLUS_PREFIX -> operand(call, 0);
      case ROW -> throw SluiceException.unsupported("a row of values, other than in a comparison");
      default -> arithmetic(call);
    };
  }

  private RexNode operand(SqlCall call, int index) {
    return expressions.apply(call.operand(index));
  }

  private List<RexNode> operands(SqlCall call) {
    return call.getOperandList().stream().map(expressions).toList();
  }

  private List<RexNode> conditions(SqlCall call) {
    return operands(call).stream()
        .map(operand -> coercion.condition(operand, call.getOperator().getName()))
        .toList();
  }

  private RexNode logical(SqlOperator operator, List<RexNode> conditions) {
    List<RexNode> flat =
        operator.kind == SqlKind.NOT
            ? conditions
            : List.copyOf(RexUtil.flatten(conditions, operator));
    return binder.rex.makeCall(binder.types.of(Type.BOOLEAN), operator, flat);
  }

  /** Intervals of different types are compared by their lengths, which are words. */
  private RexNode compare(SqlOperator operator, List<RexNode> sides) {
    RexNode left = coercion.asSpelt(sides.get(0), TypeUnifier.typeOf(sides.get(1)));
    RexNode right = coercion.asSpelt(sides.get(1), TypeUnifier.typeOf(sides.get(0)));
    Type a = TypeUnifier.typeOf(left);
    Type b = TypeUnifier.typeOf(right);
    return a.isInterval() && b.isInterval() && !a.equals(b)
        ? coercion.compare(operator, length(left), length(right))
        : coercion.compare(operator, sides.get(0), sides.get(1));
  }

  private RexNode length(RexNode interval) {
    return TypeUnifier.typeOf(interval).countsMonths()
        ? new Calls(binder).call("to_day_interval", List.of(interval))
        : coercion.cast(interval, Type.INTERVAL_MICROS);
  }

  private RexNode inList(List<RexNode> operands) {
    List<RexNode> equalities =
        operands.stream()
            .skip(1)
            .map(item -> coercion.compare(SqlStdOperatorTable.EQUALS, operands.get(0), item))
            .toList();
    return equalities.size() == 1 ? equalities.get(0) : logical(SqlStdOperatorTable.OR, equalities);
  }

  private RexNode match(SqlCall call) {
    List<RexNode> operands = operands(call);
    if (!operands.stream()
        .allMatch(o -> TypeUnifier.isNull(o) || TypeUnifier.typeOf(o).equals(Type.VARCHAR))) {
      throw Calls.wrongArguments(call.getOperator().getName(), "text", operands);
    }
    List<RexNode> texts =
        operands.stream().map(operand -> coercion.cast(operand, Type.VARCHAR)).toList();
    return binder.rex.makeCall(binder.types.of(Type.BOOLEAN), call.getOperator(), texts);
  }

  private RexNode caseOf(SqlCase node) {
    List<RexNode> conditions = new ArrayList<>();
    for (SqlNode when : node.getWhenOperands()) {
      if (when instanceof SqlCall in
          && in.getKind() == SqlKind.IN
          && in.operand(1) instanceof SqlNodeList) {
        throw SqlError.at(when, ErrorCode.SYNTAX, "Syntax error: WHEN takes one value");
      }
      conditions.add(coercion.condition(expressions.apply(when), "WHEN"));
    }
    List<RexNode> results =
        new ArrayList<>(node.getThenOperands().stream().map(expressions).toList());
    results.add(expressions.apply(Objects.requireNonNull(node.getElseOperand())));
    List<RexNode> unified = coercion.unify(results, "CASE");
    if (TypeUnifier.isNull(unified.get(0))) {
      return unified.get(0);
    }
    List<RexNode> operands = new ArrayList<>();
    for (int i = 0; i < conditions.size(); i++) {
      operands.addAll(List.of(conditions.get(i), unified.get(i)));
    }
    operands.add(Util.last(unified));
    RelDataType first = unified.get(0).getType();
    RelDataType type =
        first instanceof NumericType
            ? binder.types.nullable(first)
            : binder.types.of(SluiceTypes.toRuntime(first));
    return binder.rex.makeCall(type, SqlStdOperatorTable.CASE, operands);
  }

  private RexNode cast(SqlCall call) {
    TypeSpec target = (TypeSpec) call.<SqlDataTypeSpec>operand(1).getTypeNameSpec();
    RexNode value = operand(call, 0);
    Type type = target.type();
    if (type.equals(Type.INTERVAL) && TypeUnifier.typeOf(value).isInterval()) {
      return value;
    }
    if (type.equals(Type.INTERVAL) && TypeUnifier.typeOf(value).equals(Type.TIME)) {
      type = Type.INTERVAL_MICROS;
    }
    if (target.isAnyDecimal() && !TypeUnifier.isNull(value)) {
      Type own = TypeUnifier.typeOf(coercion.asSpelt(value, type));
      if (own.isQuotient()) {
        return value;
      }
      if (SqlTypes.isExact(own)) {
        type = Type.decimal(SqlTypes.wholeDigits(own) + own.scale(), own.scale());
      }
    }
    RexNode cast =
        call.getKind() == SqlKind.SAFE_CAST && !TypeUnifier.isNull(value)
            ? binder.rex.makeAbstractCast(
                binder.types.of(type), type.isText() ? coercion.deliver(value) : value, true)
            : coercion.checkedCast(value, binder.types.of(type), call);
    Integer places = target.secondPlaces();
    if (places != null) {
      return rounded(cast, places);
    }
    Integer length = target.maxLength();
    return length == null
        ? cast
        : new Calls(binder)
            .call("left", List.of(cast, binder.constants.exact(BigDecimal.valueOf(length))));
  }

  /** A timestamp, rounded to some places of a second. */
  private RexNode rounded(RexNode timestamp, int places) {
    Calls calls = new Calls(binder);
    long step = BigInteger.TEN.pow(TypeSpec.SECOND_PLACES - places).longValueExact();
    RexNode halfOn =
        calls.call(
            SluiceOperatorTable.arithmetic(SqlStdOperatorTable.PLUS),
            List.of(timestamp, binder.constants.micros(step / 2)));
    RexNode origin = binder.constants.text("1970-01-01");
    return coercion.cast(
        calls.call("date_bin", List.of(binder.constants.micros(step), halfOn, origin)),
        TypeUnifier.typeOf(timestamp));
  }

  private RexNode arithmetic(SqlCall call) {
    List<RexNode> operands = new ArrayList<>(operands(call));
    if (operands.size() == 2 && call.getOperator() != SqlStdOperatorTable.CONCAT) {
      for (int i = 0; i < 2; i++) {
        RexNode other = operands.get(1 - i);
        if (TypeUnifier.isUntyped(operands.get(i)) && !TypeUnifier.isUntyped(other)) {
          operands.set(i, beside(TypeUnifier.typeOf(other), operands.get(i), call));
        }
      }
    }

    return new Calls(binder).call(SluiceOperatorTable.arithmetic(call.getOperator()), operands);
  }

  /** What an untyped operand means in arithmetic with a value of another type. */
  private RexNode beside(Type other, RexNode untyped, SqlCall call) {
    boolean additive = call.getKind() == SqlKind.PLUS || call.getKind() == SqlKind.MINUS;
    String text = LiteralBinder.textOf(untyped);
    if (SqlTypes.isNumber(other)) {
      RexNode number = coercion.asSpelt(untyped, other);
      return number != untyped ? number : coercion.cast(untyped, other);
    }
    if (!additive) {
      return coercion.cast(untyped, Type.DOUBLE);
    }
    if (text != null && !Intervals.startsWithDate(text)) {
      return expressions.apply(Intervals.literal(text, null, call.getParserPosition()));
    }
    if (other.isInterval()) {
      return coercion.cast(untyped, TypeUnifier.isNull(untyped) ? other : Type.TIMESTAMP);
    }
    return coercion.cast(untyped, call.getKind() == SqlKind.MINUS ? other : Type.INTERVAL_MICROS);
  }
}

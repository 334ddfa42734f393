package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.TypeSpec;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.function.ConstantFolder;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.Casts;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Brings values to a common type. As in PostgreSQL, NULL, a text literal and a text parameter have
 * no type of their own: they take that of the values beside them.
 */
final class TypeUnifier {
  private final SqlTypes types;
  private final RexBuilder rex;
  private final LiteralBinder constants;
  private final Parameters parameters;

  /** The rows that each reference to text came from, should it be used as a date. */
  private final Map<RexNode, RelNode> textSources = new IdentityHashMap<>();

  TypeUnifier(SqlTypes types, RexBuilder rex, LiteralBinder constants, Parameters parameters) {
    this.types = types;
    this.rex = rex;
    this.constants = constants;
    this.parameters = parameters;
  }

  static Type typeOf(RexNode value) {
    return SluiceTypes.toRuntime(value.getType());
  }

  /** Whether a value is the bare NULL, or a column that is one. */
  static boolean isNull(RexNode value) {
    return value.getType().getSqlTypeName() == SqlTypeName.NULL;
  }

  static boolean isUntyped(RexNode value) {
    boolean constant = value instanceof RexLiteral || value instanceof RexDynamicParam;
    return isNull(value) || (constant && typeOf(value).equals(Type.VARCHAR));
  }

  /** A reference to a column, which {@link #cast} can trace back to its file. */
  RexNode reference(From from, int index) {
    RexNode reference = RexInputRef.of(index, from.rel().getRowType());
    if (SqlTypeUtil.inCharFamily(reference.getType())) {
      textSources.put(reference, from.rel());
    }
    return reference;
  }

  /** Fails with advice if the value is a file's column of dates that had to stay text. */
  void refuseAmbiguousDates(RexNode value) {
    RelNode source = textSources.get(value);
    if (source != null) {
      AmbiguousDates.refuse(source, ((RexInputRef) value).getIndex());
    }
  }

  /** The value as another type, or as it is if it is computed in that. */
  RexNode cast(RexNode value, Type type) {
    if (isNull(value)) {
      return rex.makeNullLiteral(types.of(type));
    }
    if (typeOf(value).equals(type)) {
      return value;
    }
    if (value instanceof RexDynamicParam parameter && isUntyped(value)) {
      parameters.noteUse(parameter, type.isQuotient() ? TypeSpec.WIDE_DECIMAL : type);
    }
    if (type.isMoment()) {
      refuseAmbiguousDates(value);
    }
    return makeCast(type.isText() ? deliver(value) : value, types.of(type));
  }

  /** The value as a type that may be a {@link NumericType}, which it then is too, or else not. */
  RexNode cast(RexNode value, RelDataType type) {
    RexNode cast = cast(value, SluiceTypes.toRuntime(type));
    return isAlike(cast.getType(), type) ? cast : makeCast(cast, type);
  }

  /** The value as a client gets it: a quotient is rounded. */
  RexNode deliver(RexNode value) {
    return typeOf(value).isQuotient() ? cast(value, NumericType.delivered(value.getType())) : value;
  }

  /** A constant is converted now, unless that fails. */
  private RexNode makeCast(RexNode value, RelDataType type) {
    RexNode cast = rex.makeAbstractCast(types.nullable(type), value, false);
    return value instanceof RexLiteral ? ConstantFolder.fold(rex, cast) : cast;
  }

  private boolean isAlike(RelDataType a, RelDataType b) {
    return a instanceof NumericType || b instanceof NumericType
        ? types.nullable(a).equals(types.nullable(b))
        : SluiceTypes.toRuntime(a).equals(SluiceTypes.toRuntime(b));
  }

  /** The operand of WHERE, AND and the like. */
  RexNode condition(RexNode value, String user) {
    if (!isUntyped(value) && !typeOf(value).equals(Type.BOOLEAN)) {
      throw mismatch(user + " needs a BOOLEAN condition, not " + typeOf(value));
    }
    return cast(value, Type.BOOLEAN);
  }

  /** The branches of a CASE, or the like, as one type. */
  List<RexNode> unify(List<RexNode> values, String user) {
    RelDataType type = commonType(values, user);
    return type == null ? values : values.stream().map(value -> cast(value, type)).toList();
  }

  /** The type that the values convert to; null if all of them are the bare NULL. */
  @Nullable RelDataType commonType(List<RexNode> values, String user) {
    Type computed = commonType(values, TypeUnifier::typeOf, user);
    if (computed == null) {
      return null;
    }
    List<RelDataType> numerics =
        values.stream().map(RexNode::getType).filter(NumericType.class::isInstance).toList();
    if (computed.isQuotient()) {
      Type declared = commonType(values, value -> NumericType.declared(value.getType()), user);
      int zeros = numerics.stream().mapToInt(NumericType::leadingZeros).max().orElse(0);
      return NumericType.quotient(computed.scale(), Objects.requireNonNull(declared), zeros);
    }
    return computed.isInteger() && !numerics.isEmpty()
        ? NumericType.whole(computed)
        : types.of(computed);
  }

  private @Nullable Type commonType(
      List<RexNode> values, Function<RexNode, Type> typing, String user) {
    Type common = null;
    for (RexNode value : values) {
      if (!isUntyped(value)) {
        Type type = typing.apply(value);
        Type wider = common == null ? type : SqlTypes.common(common, type);
        if (wider == null) {
          throw mismatch("%s cannot mix %s and %s; add a cast".formatted(user, common, type));
        }
        common = wider;
      }
    }
    if (common == null) {
      return values.stream().allMatch(TypeUnifier::isNull) ? null : Type.VARCHAR;
    }
    for (RexNode value : values) {
      RexNode spelt = asSpelt(value, common);
      common =
          spelt == value ? common : Objects.requireNonNull(SqlTypes.common(common, typeOf(spelt)));
    }
    return common;
  }

  /** A comparison, with both sides as one type. */
  RexNode compare(SqlOperator operator, RexNode left, RexNode right) {
    Type type = comparisonType(left, right);
    RelDataType result = types.of(Type.BOOLEAN);
    if (operator.kind == SqlKind.IS_DISTINCT_FROM
        || operator.kind == SqlKind.IS_NOT_DISTINCT_FROM) {
      result = types.notNull(Type.BOOLEAN);
    }
    // No type holds all of DECIMAL(38, 0) and DECIMAL(38, 10), but the runtime compares them as
    // they are. It also orders a number and a quotient more quickly that way.
    boolean asTheyAre =
        overflows(left, type)
            || overflows(right, type)
            || (type.isQuotient()
                && operator.kind.belongsTo(SqlKind.ORDER_COMPARISON)
                && !isUntyped(left)
                && !isUntyped(right));
    return rex.makeCall(
        result,
        operator,
        asTheyAre ? List.of(left, right) : List.of(cast(left, type), cast(right, type)));
  }

  /** The type in which two values are compared. Text is read as whatever the other side is. */
  Type comparisonType(RexNode first, RexNode second) {
    if (isNull(first) || isNull(second)) {
      return typeOf(isNull(first) ? second : first);
    }
    RexNode left = asSpelt(first, typeOf(second));
    RexNode right = asSpelt(second, typeOf(first));
    Type a = typeOf(left);
    Type b = typeOf(right);
    if (a.equals(Type.VARCHAR) || b.equals(Type.VARCHAR)) {
      boolean textIsLeft = a.equals(Type.VARCHAR);
      Type other = textIsLeft ? b : a;
      // A column of text may hold any number, which must not be rounded to match.
      boolean anyNumber = SqlTypes.isExact(other) && !isUntyped(textIsLeft ? left : right);
      return anyNumber ? TypeSpec.WIDE_DECIMAL : other;
    }
    if (fits(right, a) || fits(left, b)) {
      return fits(right, a) ? a : b;
    }
    Type common = SqlTypes.common(a, b);
    if (common == null) {
      throw mismatch("Cannot compare " + a + " with " + b);
    }
    return common.equals(Type.REAL) && !a.equals(b) ? Type.DOUBLE : common;
  }

  /** The rows with their columns as other types. */
  Rows convert(Rows rows, List<RelDataType> targets, SqlNode place) {
    List<RexNode> values = new ArrayList<>();
    for (int c = 0; c < rows.width(); c++) {
      RexNode column = rows.column(c);
      if (targets.get(c).getSqlTypeName() != SqlTypeName.NULL) {
        RelDataType type = targets.get(c);
        column =
            !isNull(column) && isAlike(column.getType(), type)
                ? column
                : checkedCast(rows.value(c), type, place);
      }
      values.add(column);
    }
    return rows.project(values, rows.names(), Set.of());
  }

  /** A cast that is known to exist; whether a value converts shows only when it is evaluated. */
  RexNode checkedCast(RexNode value, RelDataType type, SqlNode place) {
    RexNode cast = cast(value, type);
    if (cast != value && cast instanceof RexCall) {
      try {
        Casts.conversion(typeOf(value), SluiceTypes.toRuntime(type));
      } catch (SluiceException e) {
        throw SqlError.at(place, e.code(), e.getMessage());
      }
    }
    return cast;
  }

  /**
   * Beside an exact number, a text literal is the number that it spells, with all its digits; and
   * beside an interval, the interval, with all its fields.
   */
  RexNode asSpelt(RexNode value, Type other) {
    String text = LiteralBinder.textOf(value);
    if (text == null || !(SqlTypes.isExact(other) || other.isInterval())) {
      return value;
    }
    RexNode spelt = other.isInterval() ? constants.interval(text) : constants.exact(text);
    return spelt == null ? value : spelt;
  }

  /**
   * Whether the value is a literal that the type holds exactly, so the other side needs no cast.
   */
  private static boolean fits(RexNode value, Type type) {
    if (!(value instanceof RexLiteral literal)
        || !SqlTypes.isExact(type)
        || !SqlTypes.isExact(typeOf(value))) {
      return false;
    }
    BigDecimal number = literal.getValueAs(BigDecimal.class);
    // An integer type holds only some of the numbers that have all its digits.
    int digits = SqlTypes.wholeDigits(type) - (type.isInteger() ? 1 : 0);
    return number == null
        || (number.stripTrailingZeros().scale() <= type.scale()
            && number.precision() - number.scale() <= digits);
  }

  private static boolean overflows(RexNode value, Type type) {
    Type own = typeOf(value);
    return !isNull(value)
        && SqlTypes.isExact(own)
        && SqlTypes.isExact(type)
        && SqlTypes.wholeDigits(own) > SqlTypes.wholeDigits(type)
        && !fits(value, type);
  }

  private static SluiceException mismatch(String message) {
    return new SluiceException(ErrorCode.INVALID_QUERY, message);
  }
}

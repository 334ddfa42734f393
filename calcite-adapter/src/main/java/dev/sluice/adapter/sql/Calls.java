package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.ArrayIdioms;
import dev.sluice.adapter.parser.Shorthands;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Suggestions;
import dev.sluice.adapter.parser.TypeSpec;
import dev.sluice.rules.function.RexLowering;
import dev.sluice.rules.function.SluiceOperatorTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.jspecify.annotations.Nullable;

/** Binds calls of scalar functions, which the runtime's table of {@link Functions} defines. */
final class Calls {
  /** Functions that have a syntax or a name of their own, and the plain ones that they are. */
  private static final Map<String, String> SPELLINGS =
      Map.of("extract", "date_part", "position", "strpos", "ifnull", "coalesce", "nvl", "coalesce");

  private static final Set<String> ONE_TYPE =
      Set.of("coalesce", "ifnull", "nvl", "greatest", "least");

  private final Binder binder;
  private final TypeUnifier coercion;

  Calls(Binder binder) {
    this.binder = binder;
    this.coercion = binder.coercion;
  }

  static String nameOf(SqlCall call) {
    return call.getOperator().getName().toLowerCase(Locale.ROOT);
  }

  static boolean exists(String name) {
    return find(name) != null;
  }

  static Set<String> names() {
    Set<String> names = new TreeSet<>(SPELLINGS.keySet());
    names.addAll(SluiceOperatorTable.functions().keySet());
    names.removeIf(name -> name.startsWith("{")); // Only JDBC's escapes call these.
    names.addAll(AggregateSignature.names());
    names.addAll(Windows.names());
    names.addAll(Shorthands.NAMES);
    return names;
  }

  static SluiceException unknown(String name) {
    return new SluiceException(
        ErrorCode.UNKNOWN_FUNCTION,
        "Unknown function " + name + Suggestions.didYouMean(name, names()));
  }

  static SluiceException wrongArguments(String name, String takes, List<RexNode> arguments) {
    String given =
        arguments.stream()
            .map(a -> TypeUnifier.typeOf(a).toString())
            .collect(Collectors.joining(", "));
    return new SluiceException(
        ErrorCode.UNKNOWN_FUNCTION,
        "Cannot apply '%s' to (%s). It takes %s".formatted(name, given, takes));
  }

  RexNode bind(SqlCall node, Function<SqlNode, RexNode> expressions) {
    SqlCall call = Aggregates.undecorated(node);
    String name = nameOf(call);
    if (Windows.names().contains(name)) {
      throw SqlError.invalid(call, "The window function " + name + " needs an OVER clause");
    }
    if (ArrayIdioms.isArrayFunction(name)) {
      throw ArrayIdioms.unsupported(call.getParserPosition());
    }
    if (SeriesBinder.FUNCTIONS.contains(name) || name.equals(ArrayIdioms.UNNEST)) {
      throw SluiceException.unsupported(name + " here; write it after FROM");
    }
    if (!exists(name)) {
      throw unknown(name);
    }
    if (call != node || call.getFunctionQuantifier() != null) {
      throw SqlError.invalid(
          call, name + " is no aggregate function, so it takes no DISTINCT, FILTER or ORDER BY");
    }
    return call(name, call.getOperandList().stream().map(expressions).toList());
  }

  RexNode call(String name, List<RexNode> arguments) {
    List<RexNode> typed = arguments;
    if (ONE_TYPE.contains(name)) {
      typed = coercion.unify(arguments, name);
    } else if (name.equals("nullif") && arguments.size() == 2) {
      typed = arguments.stream().map(argument -> typedParameter(argument, arguments)).toList();
    }
    return call(Objects.requireNonNull(find(name)), typed);
  }

  RexNode call(SqlOperator operator, List<RexNode> arguments) {
    if (isBareNull(operator, arguments)) {
      return arguments.get(0);
    }
    List<RexNode> typed = new ArrayList<>(arguments);
    for (int i = 0; i < typed.size(); i++) {
      if (typed.get(i) instanceof RexDynamicParam && TypeUnifier.isUntyped(typed.get(i))) {
        typed.set(i, coercion.cast(typed.get(i), argumentType(operator, arguments, i)));
      }
    }
    try {
      return new Numerics(binder).call(operator, typed);
    } catch (SluiceException e) {
      arguments.forEach(coercion::refuseAmbiguousDates);
      throw e;
    }
  }

  /** A parameter takes the type in which the pair is compared. */
  private RexNode typedParameter(RexNode argument, List<RexNode> pair) {
    return argument instanceof RexDynamicParam && TypeUnifier.isUntyped(argument)
        ? coercion.cast(argument, coercion.comparisonType(pair.get(0), pair.get(1)))
        : argument;
  }

  /** Whether the call gives back a bare NULL, which then still has no type. */
  private static boolean isBareNull(SqlOperator operator, List<RexNode> arguments) {
    if (arguments.isEmpty() || !TypeUnifier.isNull(arguments.get(0))) {
      return false;
    }
    boolean keepsType = isArithmetic(operator) || operator.kind == SqlKind.COALESCE;
    return keepsType
        ? arguments.stream().allMatch(TypeUnifier::isNull)
        : operator.getName().equalsIgnoreCase("nullif") && arguments.size() == 2;
  }

  private static boolean isArithmetic(SqlOperator operator) {
    return operator.kind.belongsTo(SqlKind.BINARY_ARITHMETIC)
        || operator.kind == SqlKind.MINUS_PREFIX;
  }

  /** The type that a function wants where a parameter stands. */
  private static Type argumentType(SqlOperator operator, List<RexNode> arguments, int index) {
    if (isArithmetic(operator)) {
      return TypeSpec.WIDE_DECIMAL;
    }
    List<Expr> standIns = new ArrayList<>();
    for (RexNode argument : arguments) {
      if (argument instanceof RexLiteral && !TypeUnifier.isNull(argument)) {
        standIns.add(RexLowering.lower(argument));
      } else {
        Type type = TypeUnifier.typeOf(argument);
        standIns.add(
            TypeUnifier.isUntyped(argument)
                ? new Expr.Constant(null, Type.VARCHAR)
                : new Expr.Column(0, type));
      }
    }
    return Functions.argumentType(operator.getName().toLowerCase(Locale.ROOT), standIns, index);
  }

  private static @Nullable SqlOperator find(String name) {
    return SluiceOperatorTable.functions().get(SPELLINGS.getOrDefault(name, name));
  }
}

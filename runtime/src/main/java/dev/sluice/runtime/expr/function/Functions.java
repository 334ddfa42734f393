package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The table of scalar functions, and of the operators whose meaning depends on their operands'
 * types. The binder asks it for a call's type and the planner for its expression, so one line here
 * is all that a function needs:
 *
 * <pre>
 * table.define("chr", INT).boxed(VARCHAR, row -> character(row.integer(0)));
 * </pre>
 */
public final class Functions {
  private static final Functions TABLE = new Functions();

  static {
    Conditionals.define(TABLE);
    MathFunctions.define(TABLE);
    Rounding.define(TABLE);
    TextFunctions.define(TABLE);
    PatternFunctions.define(TABLE);
    TimeArithmetic.define(TABLE);
    TimeFields.define(TABLE);
    IntervalFunctions.define(TABLE);
    Age.define(TABLE);
    TimeConstructors.define(TABLE);
    FormatFunctions.define(TABLE);
    JsonFunctions.define(TABLE);
    Similarity.define(TABLE);
    EscapeFunctions.define(TABLE);
  }

  private final Map<String, List<Overload>> overloads = new TreeMap<>();

  private final List<Builtin> builtins = new ArrayList<>();

  private Functions() {}

  /** The names, in lower case. */
  public static Set<String> names() {
    return Collections.unmodifiableSet(TABLE.overloads.keySet());
  }

  /** The expression for a call. Fails, with the forms that exist, if the arguments fit none. */
  public static Expr call(String name, List<Expr> arguments) {
    Overload overload = resolve(name, arguments);
    return overload.builder().apply(overload.accept(arguments));
  }

  public static Expr call(String name, Expr... arguments) {
    return call(name, List.of(arguments));
  }

  /** The type that a call gives to one of its arguments, such as a statement's parameter. */
  public static Type argumentType(String name, List<Expr> arguments, int index) {
    return resolve(name, arguments).accept(arguments).get(index).type();
  }

  /** A number for a function of the table, the same in every JVM; -1 for one that is plain data. */
  public static int idOf(ScalarFunction function) {
    return function instanceof Builtin builtin ? builtin.id() : -1;
  }

  public static ScalarFunction byId(int id) {
    return TABLE.builtins.get(id);
  }

  /** Starts a line of the table. {@code names} has the name and its aliases, between spaces. */
  Definition define(String names, Param... parameters) {
    return new Definition(this, List.of(names.split(" ", -1)), List.of(parameters));
  }

  void add(String name, Overload overload) {
    overloads.computeIfAbsent(name, key -> new ArrayList<>()).add(overload);
  }

  /** A function for the table's expressions to call. Only while the table is being filled. */
  Builtin builtin(String name, double nanos, Failure failure, Function<Signature, Kernel> kernels) {
    return builtin(name, nanos, signature -> failure, kernels);
  }

  Builtin builtin(
      String name,
      double nanos,
      Function<Signature, Failure> failures,
      Function<Signature, Kernel> kernels) {
    Builtin builtin = new Builtin(builtins.size(), name, nanos, failures, kernels);
    builtins.add(builtin);
    return builtin;
  }

  /** The value of an argument that has to be known when the statement is planned. */
  static Object constant(Expr argument, String role) {
    if (Simplifier.simplify(argument) instanceof Expr.Constant constant
        && constant.value() != null) {
      return constant.value();
    }
    throw new SluiceException(
        ErrorCode.INVALID_QUERY, role + " must be a constant that is not NULL");
  }

  static SluiceException invalid(String message) {
    return new SluiceException(ErrorCode.INVALID_ARGUMENT, message);
  }

  /** The overload that fits best, and among equals the first. */
  private static Overload resolve(String name, List<Expr> arguments) {
    List<Overload> candidates = TABLE.overloads.get(name);
    if (candidates == null) {
      throw SluiceException.unsupported(name);
    }
    Overload best =
        Collections.min(candidates, Comparator.comparingInt(o -> o.distance(arguments)));
    if (best.distance(arguments) >= Param.NO_FIT) {
      throw new SluiceException(
          ErrorCode.UNKNOWN_FUNCTION,
          "Cannot apply '%s' to (%s). It takes %s"
              .formatted(
                  name,
                  arguments.stream()
                      .map(a -> a.type().toString())
                      .collect(Collectors.joining(", ")),
                  candidates.stream().map(Overload::toString).collect(Collectors.joining(" or "))));
    }
    return best;
  }
}

package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.kernel.EachRow;
import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.expr.kernel.Failure;
import dev.sluice.runtime.expr.kernel.FiniteOnly;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.RowKernel;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Type;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One line of the table of functions, while it is being written. It starts at {@link
 * Functions#define}, and ends with a method that says how the result is computed. A NULL argument
 * gives NULL, except where that is {@link #as} or {@link #kernel}.
 */
final class Definition {
  private static final double BOXED_NANOS = 100;

  private final Functions table;
  private final List<String> names;
  private final String name;
  private final List<Param> parameters;
  private List<Expr> defaults = List.of();
  private boolean variadic;
  private Function<Signature, Failure> failures = signature -> Failure.ERROR;
  private double nanos = 8;

  /** A function on boxed values. */
  interface Boxed {
    @Nullable Object apply(Row arguments);
  }

  Definition(Functions table, List<String> names, List<Param> parameters) {
    this.table = table;
    this.names = names;
    this.name = names.get(0);
    this.parameters = parameters;
  }

  /** Lets a call leave out the last arguments. */
  Definition defaults(Expr... values) {
    defaults = List.of(values);
    return this;
  }

  /** Lets a call repeat the last argument. */
  Definition variadic() {
    variadic = true;
    return this;
  }

  /** Promises that no argument raises an error, so the function may see rows it is guarded from. */
  Definition neverFails() {
    failures = signature -> Failure.NONE;
    return this;
  }

  /** Promises that only values near the limits of their type raise an error. */
  Definition onlyOverflows() {
    failures = signature -> Failure.OVERFLOW;
    return this;
  }

  /**
   * Promises no worse than {@code failure} where some arguments, such as a pattern, are constants
   * that a trial accepts. The trial's row has only those.
   */
  Definition safeWith(Failure failure, Consumer<Row> trial, int... arguments) {
    failures =
        signature ->
            Arrays.stream(arguments).allMatch(i -> signature.constant(i) != null)
                    && accepts(trial, signature)
                ? failure
                : Failure.ERROR;
    return this;
  }

  /** Gives the rough nanoseconds a row. */
  Definition costs(double nanosPerRow) {
    nanos = nanosPerRow;
    return this;
  }

  /** The function is short for another expression. */
  void as(Function<List<Expr>, Expr> builder) {
    Overload overload = new Overload(parameters, defaults, variadic, builder);
    names.forEach(each -> table.add(each, overload));
  }

  /**
   * The result's type depends on the arguments. No kernel sees an infinite date: {@link
   * FiniteOnly}.
   */
  void kernel(Function<List<Expr>, Type> result, Function<Signature, Kernel> kernels) {
    boolean takesMoment = parameters.stream().anyMatch(Param::isMoment);
    Builtin function =
        table.builtin(
            name,
            nanos,
            failures,
            takesMoment
                ? signature -> FiniteOnly.of(signature, kernels.apply(signature))
                : kernels);
    as(arguments -> new Expr.Call(function, arguments, result.apply(arguments)));
  }

  void kernel(Type result, Function<Signature, Kernel> kernels) {
    kernel(arguments -> result, kernels);
  }

  void eachWord(Type result, EachWord.Body body) {
    kernel(result, signature -> new EachWord(body));
  }

  void eachRow(Type result, EachRow.Body body) {
    kernel(result, signature -> new EachRow(body));
  }

  void eachPair(Type result, LongBinaryOperator body) {
    eachRow(result, (in, row, heap) -> body.applyAsLong(in[0].get(row), in[1].get(row)));
  }

  void eachDouble(DoubleUnaryOperator body) {
    eachWord(
        Type.DOUBLE,
        (word, heap) ->
            Double.doubleToRawLongBits(body.applyAsDouble(Double.longBitsToDouble(word))));
  }

  /** The slowest way and the simplest. The body may return null. */
  void boxed(Type result, Boxed body) {
    boxedPerWorker(result, () -> body);
  }

  /** For a body that remembers something from row to row, such as a compiled pattern. */
  void boxedPerWorker(Type result, Supplier<Boxed> bodies) {
    nanos = Math.max(nanos, BOXED_NANOS);
    kernel(
        result,
        signature -> {
          Boxed body = bodies.get();
          return new RowKernel(signature, true, values -> call(body, values));
        });
  }

  private static boolean accepts(Consumer<Row> trial, Signature signature) {
    try {
      trial.accept(new Row(signature.constants().toArray()));
      return true;
    } catch (SluiceException e) {
      return false;
    }
  }

  private @Nullable Object call(Boxed body, @Nullable Object[] values) {
    try {
      return body.apply(new Row(values));
    } catch (DateTimeException | IllegalArgumentException e) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, name + ": " + e.getMessage(), e);
    } catch (ArithmeticException e) {
      throw new SluiceException(ErrorCode.OVERFLOW, name + ": a number is out of range", e);
    }
  }
}

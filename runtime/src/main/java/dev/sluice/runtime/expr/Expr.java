package dev.sluice.runtime.expr;

import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.expr.kernel.Signature;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A scalar expression over the columns of a batch. Equal expressions are equal records. {@link
 * Exprs} builds and inspects them.
 */
public sealed interface Expr {
  Type type();

  /** The expressions that this one is computed from. */
  default List<Expr> operands() {
    return List.of();
  }

  /** The same operation on other operands, given as {@link #operands} lists them. */
  default Expr withOperands(List<Expr> operands) {
    return this;
  }

  /** A column of the input. */
  record Column(int index, Type type) implements Expr {
    @Override
    public String toString() {
      return "$" + index;
    }
  }

  /** A value of the class that {@link Values} names for the type. */
  record Constant(@Nullable Object value, Type type) implements Expr {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Constant that
          && type.equals(that.type)
          && Objects.deepEquals(value, that.value);
    }

    @Override
    public int hashCode() {
      return value instanceof byte[] bytes ? Arrays.hashCode(bytes) : Objects.hashCode(value);
    }

    @Override
    public String toString() {
      return ExprText.literal(value);
    }
  }

  /** A parameter of the statement, counted from 0. */
  record Parameter(int index, Type type) implements Expr {
    @Override
    public String toString() {
      return "?" + index;
    }
  }

  /** The instant at which the statement began: like a parameter, it is not part of the plan. */
  record Now() implements Expr {
    @Override
    public Type type() {
      return Type.TIMESTAMP_TZ;
    }

    @Override
    public String toString() {
      return "now()";
    }
  }

  /** An {@link Op}, or any other function, applied to operands that are all evaluated. */
  record Call(ScalarFunction function, List<Expr> operands, Type type) implements Expr {
    public Signature signature() {
      List<Type> types = new ArrayList<>();
      List<@Nullable Object> constants = new ArrayList<>();
      for (Expr operand : operands) {
        types.add(operand.type());
        constants.add(operand instanceof Constant constant ? constant.value() : null);
      }
      return new Signature(types, constants, type);
    }

    @Override
    public Expr withOperands(List<Expr> operands) {
      return new Call(function, operands, type);
    }

    @Override
    public String toString() {
      return ExprText.call(function.sqlName(), operands);
    }
  }

  /** A conversion to another type. */
  record Cast(Expr operand, Type type) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(operand);
    }

    @Override
    public Expr withOperands(List<Expr> operands) {
      return new Cast(operands.get(0), type);
    }

    @Override
    public String toString() {
      return "CAST(" + operand + " AS " + type + ")";
    }
  }

  /** A three-valued AND. An operand raises no error for a row where an earlier one is FALSE. */
  record And(List<Expr> operands) implements Expr {
    @Override
    public Type type() {
      return Type.BOOLEAN;
    }

    @Override
    public Expr withOperands(List<Expr> operands) {
      return new And(operands);
    }

    @Override
    public String toString() {
      return ExprText.infix("AND", operands);
    }
  }

  /** A three-valued OR. An operand raises no error for a row where an earlier one is TRUE. */
  record Or(List<Expr> operands) implements Expr {
    @Override
    public Type type() {
      return Type.BOOLEAN;
    }

    @Override
    public Expr withOperands(List<Expr> operands) {
      return new Or(operands);
    }

    @Override
    public String toString() {
      return ExprText.infix("OR", operands);
    }
  }

  /**
   * The value after the first condition that is TRUE. Only what a row reaches can raise an error.
   *
   * @param operands condition, value, condition, value, and so on; last, the value for ELSE
   */
  record Case(List<Expr> operands, Type type) implements Expr {
    @Override
    public Expr withOperands(List<Expr> operands) {
      return new Case(operands, type);
    }

    @Override
    public String toString() {
      return ExprText.call("CASE", operands);
    }
  }

  /** The first operand that is not NULL. Those after it raise no error for that row. */
  record Coalesce(List<Expr> operands, Type type) implements Expr {
    @Override
    public Expr withOperands(List<Expr> operands) {
      return new Coalesce(operands, type);
    }

    @Override
    public String toString() {
      return ExprText.call("COALESCE", operands);
    }
  }

  /** Whether a value is among constants of its own type, none of them NULL; NULL for a NULL. */
  record InList(Expr operand, List<Constant> items) implements Expr {
    @Override
    public Type type() {
      return Type.BOOLEAN;
    }

    @Override
    public List<Expr> operands() {
      return List.of(operand);
    }

    @Override
    public Expr withOperands(List<Expr> operands) {
      return new InList(operands.get(0), items);
    }

    @Override
    public String toString() {
      return operand + ExprText.call(" IN ", items);
    }
  }
}

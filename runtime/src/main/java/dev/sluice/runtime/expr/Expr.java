package dev.sluice.runtime.expr;

import dev.sluice.runtime.vector.Type;
import org.jspecify.annotations.Nullable;

/** A scalar expression over the columns of a batch. Equal expressions are equal records. */
public sealed interface Expr {
  Type type();

  /** A column of the input. */
  record Column(int index, Type type) implements Expr {}

  /** A value of the class that {@link Values} names for the type. */
  record Constant(@Nullable Object value, Type type) implements Expr {}

  /** A parameter of the statement, counted from 0. */
  record Parameter(int index, Type type) implements Expr {}
}

package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes with constants, on the same kernels that compute with columns. Any thread may call. */
final class Constants {
  /**
   * Plans are made before a query has memory. A constant too large for this is left to the query.
   */
  private static final MemoryPool SCRATCH = new MemoryPool(16L << 20);

  private static final int MAX_MADE_LENGTH = 8192;

  private Constants() {}

  /** The value of an expression without columns or parameters. */
  static @Nullable Object evaluate(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      return constant.value();
    }
    try (Reservation memory = SCRATCH.reserve("a constant")) {
      Program program = new Program(new Workspace(memory, 1), List.of(expr));
      return Values.get(program.evaluate(new Batch(1)), 0);
    }
  }

  /**
   * The constant that an expression comes to. One that fails stays, to fail if a row reaches it. So
   * does one that makes a long text, which a plan would keep outside the memory limit.
   */
  static Expr fold(Expr expr) {
    try {
      Expr constant = new Expr.Constant(evaluate(expr), expr.type());
      int given = expr.operands().stream().mapToInt(Constants::length).max().orElse(0);
      return length(constant) > Math.max(MAX_MADE_LENGTH, given) ? expr : constant;
    } catch (SluiceException e) {
      return expr;
    }
  }

  /** The word of a value of a type that does not use the heap. */
  static long word(Type type, Object value) {
    try (Reservation memory = SCRATCH.reserve("a constant")) {
      return Values.word(type, value, new Heap(memory));
    }
  }

  /** The same value in another type, or null if that type cannot hold it exactly. */
  static Expr.@Nullable Constant convert(Expr.Constant constant, Type type) {
    if (constant.type().equals(type)) {
      return constant;
    }
    return fold(new Expr.Cast(constant, type)) instanceof Expr.Constant converted
            && fold(new Expr.Cast(converted, constant.type())).equals(constant)
        ? converted
        : null;
  }

  private static int length(Expr expr) {
    Object value = expr instanceof Expr.Constant constant ? constant.value() : null;
    return value instanceof String text
        ? text.length()
        : value instanceof byte[] bytes ? bytes.length : 0;
  }
}

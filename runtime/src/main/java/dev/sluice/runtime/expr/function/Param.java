package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.kernel.Exact;
import dev.sluice.runtime.vector.Type;

/** What an argument of a function may be. */
enum Param {
  BOOLEAN(Type.BOOLEAN),
  /** Any integer, which keeps its type. */
  INT(Type.BIGINT),
  /** Any decimal, which keeps its type. */
  DECIMAL(Type.decimal(38, 10)),
  REAL(Type.REAL),
  DOUBLE(Type.DOUBLE),
  TEXT(Type.VARCHAR),
  BYTES(Type.VARBINARY),
  DATE(Type.DATE),
  TIME(Type.TIME),
  TIMESTAMP(Type.TIMESTAMP),
  INSTANT(Type.TIMESTAMP_TZ),
  MONTHS(Type.INTERVAL_MONTHS),
  MICROS(Type.INTERVAL_MICROS),
  /** Any interval, which keeps its type. */
  INTERVAL(Type.INTERVAL),
  ANY(Type.VARCHAR);

  /** The distance of an argument that does not fit; far more than any sum of those that do. */
  static final int NO_FIT = 1 << 16;

  private static final int UNTYPED = 4;

  private final Type type;

  Param(Type type) {
    this.type = type;
  }

  /**
   * How far an argument is from fitting as it stands: 0 if it does, or else a cast's unlikeliness.
   */
  int distance(Expr argument) {
    Type given = argument.type();
    if (this == ANY) {
      return UNTYPED + 1;
    }
    if (keeps(given)) {
      // A form for just this type of interval goes first.
      return this == INTERVAL && !given.usesHeap() ? 1 : 0;
    }
    // A NULL that is a date is no interval, but may stand for any other kind of date.
    if (!Coercion.isUntyped(argument) || (given.isMoment() && widening(given) < NO_FIT)) {
      return widening(given);
    }
    return ((Expr.Constant) argument).value() instanceof String text ? reading(text) : UNTYPED;
  }

  /** The argument, cast if need be. */
  Expr accept(Expr argument) {
    Type given = argument.type();
    if (this == ANY || keeps(given)) {
      return argument;
    }
    boolean integer = this == DECIMAL && given.isInteger();
    return Coercion.cast(argument, integer ? Type.decimal(Exact.digits(given), 0) : type);
  }

  boolean isMoment() {
    return type.isMoment();
  }

  private boolean keeps(Type given) {
    return switch (this) {
      case INT -> given.isInteger();
      case INTERVAL -> given.isInterval();
      default -> given.kind() == type.kind();
    };
  }

  private int widening(Type given) {
    Type.Kind kind = given.kind();
    return switch (this) {
      case DECIMAL -> given.isInteger() ? 1 : NO_FIT;
      case DOUBLE -> given.isFloating() || Exact.isNumber(given) ? 2 : NO_FIT;
      case TIMESTAMP -> kind == Type.Kind.DATE || kind == Type.Kind.TIMESTAMP_TZ ? 1 : NO_FIT;
      case INSTANT -> kind == Type.Kind.DATE || kind == Type.Kind.TIMESTAMP ? 2 : NO_FIT;
      case MICROS -> given.isInterval() && given.usesHeap() ? 1 : NO_FIT;
      default -> NO_FIT;
    };
  }

  /** A quoted literal fits any type, but best one that it can be read as without loss. */
  private int reading(String text) {
    Expr read = Simplifier.simplify(new Expr.Cast(Coercion.text(text), type));
    boolean loses = (this == DATE && text.contains(":")) || (this == INT && text.contains("."));
    return read instanceof Expr.Constant && !loses && this != DECIMAL && this != REAL
        ? UNTYPED
        : 2 * UNTYPED;
  }

  @Override
  public String toString() {
    return this == INT || this == DECIMAL || this == ANY ? name() : type.toString();
  }
}

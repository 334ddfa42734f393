package dev.sluice.runtime.expr.function;

import dev.sluice.runtime.expr.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;

/**
 * One way to call a function.
 *
 * @param defaults the values of the last parameters, where a call leaves them out
 * @param variadic whether the last parameter may be repeated
 * @param builder makes the expression, from arguments that fit the parameters
 */
record Overload(
    List<Param> parameters,
    List<Expr> defaults,
    boolean variadic,
    Function<List<Expr>, Expr> builder) {

  /** How well the arguments fit: the less the better, up to {@link Param#NO_FIT}. */
  int distance(List<Expr> arguments) {
    int extra = arguments.size() - parameters.size();
    if (extra < -defaults.size() || (extra > 0 && !variadic)) {
      return Param.NO_FIT;
    }
    int distance = 0;
    for (int i = 0; i < arguments.size() && distance < Param.NO_FIT; i++) {
      distance += parameter(i).distance(arguments.get(i));
    }
    return distance;
  }

  /** The arguments, cast where need be, and followed by the defaults that they leave out. */
  List<Expr> accept(List<Expr> arguments) {
    List<Expr> accepted = new ArrayList<>();
    for (int i = 0; i < Math.max(arguments.size(), parameters.size()); i++) {
      accepted.add(
          i < arguments.size()
              ? parameter(i).accept(arguments.get(i))
              : defaults.get(defaults.size() - (parameters.size() - i)));
    }
    return accepted;
  }

  private Param parameter(int index) {
    return parameters.get(Math.min(index, parameters.size() - 1));
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "(", variadic ? ", ...)" : ")");
    for (int i = 0; i < parameters.size(); i++) {
      Param parameter = parameters.get(i);
      text.add(i < parameters.size() - defaults.size() ? "" + parameter : "[" + parameter + "]");
    }
    return text.toString();
  }
}

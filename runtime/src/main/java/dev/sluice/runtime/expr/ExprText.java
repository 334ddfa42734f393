package dev.sluice.runtime.expr;

import dev.sluice.runtime.expr.cast.ValueText;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How expressions are spelt in plans and profiles. */
final class ExprText {
  private static final int MAX_SHOWN = 20;

  private ExprText() {}

  static String literal(@Nullable Object value) {
    if (value == null) {
      return "NULL";
    }
    String text = ValueText.of(value);
    boolean bare = value instanceof Number || value instanceof Boolean;
    return bare ? text : "'" + text.replace("'", "''") + "'";
  }

  static String call(String name, List<? extends Expr> operands) {
    if (operands.size() == 2 && name.chars().noneMatch(Character::isLetter)) {
      return infix(name, operands);
    }
    String end = operands.size() > MAX_SHOWN ? ", ...)" : ")";
    return operands.stream()
        .limit(MAX_SHOWN)
        .map(Expr::toString)
        .collect(Collectors.joining(", ", name + "(", end));
  }

  static String infix(String operator, List<? extends Expr> operands) {
    return operands.stream()
        .map(Expr::toString)
        .collect(Collectors.joining(" " + operator + " ", "(", ")"));
  }
}

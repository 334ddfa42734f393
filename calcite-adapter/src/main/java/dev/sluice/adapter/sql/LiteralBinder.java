package dev.sluice.adapter.sql;

import dev.sluice.rules.function.Literals;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.cast.IntervalText;
import dev.sluice.runtime.vector.Interval;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Binds literals. Text is always VARCHAR, so it is never padded. */
final class LiteralBinder {
  private static final Pattern EXACT_NUMBER =
      Pattern.compile("\\s*[-+]?(\\d{1,38}(\\.\\d{0,38})?|\\.\\d{1,38})\\s*");

  private final SqlTypes types;
  private final RexBuilder rex;

  LiteralBinder(SqlTypes types, RexBuilder rex) {
    this.types = types;
    this.rex = rex;
  }

  RexNode bind(SqlLiteral literal) {
    return switch (literal.getTypeName()) {
      case NULL -> rex.constantNull();
      case BOOLEAN -> rex.makeLiteral(literal.booleanValue());
      case CHAR -> text(literal.getValueAs(String.class));
      case BINARY ->
          rex.makeLiteral(
              new ByteString(literal.getValueAs(byte[].class)),
              types.notNull(Type.VARBINARY),
              true);
      case DOUBLE ->
          rex.makeApproxLiteral(
              literal.getValueAs(BigDecimal.class).doubleValue(), types.notNull(Type.DOUBLE));
      default -> exact(literal.getValueAs(BigDecimal.class));
    };
  }

  RexNode text(String text) {
    if (!StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "The text is not valid Unicode");
    }
    return rex.makeLiteral(text, types.notNull(Type.VARCHAR), true);
  }

  /** An INTEGER if the number fits one, else a BIGINT, else a DECIMAL of just its digits. */
  RexNode exact(BigDecimal number) {
    int bits = number.unscaledValue().bitLength();
    Type type =
        number.scale() == 0 && bits < Long.SIZE
            ? (bits < Integer.SIZE ? Type.INTEGER : Type.BIGINT)
            : Type.decimal(Math.max(number.precision(), number.scale()), number.scale());
    return rex.makeExactLiteral(number, types.notNull(type));
  }

  /** The number that a text spells, if it is a plain one. */
  @Nullable RexNode exact(String text) {
    return EXACT_NUMBER.matcher(text).matches() ? exact(new BigDecimal(text.strip())) : null;
  }

  RexNode interval(Interval value, Type type) {
    return Literals.interval(rex, value, type);
  }

  /** The interval that a text spells, if it is one. */
  @Nullable RexNode interval(String text) {
    Interval value = IntervalText.parse(text, null);
    return value == null ? null : interval(value, value.narrowestType());
  }

  RexNode micros(long count) {
    return interval(new Interval(0, 0, count), Type.INTERVAL_MICROS);
  }

  /** The text of a text literal; null for any other expression. */
  static @Nullable String textOf(RexNode node) {
    return node instanceof RexLiteral literal && SqlTypeUtil.inCharFamily(node.getType())
        ? literal.getValueAs(String.class)
        : null;
  }
}

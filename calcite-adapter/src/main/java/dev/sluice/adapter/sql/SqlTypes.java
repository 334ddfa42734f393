package dev.sluice.adapter.sql;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.expr.function.Coercion;
import dev.sluice.runtime.vector.Type;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.SqlTypeFactoryImpl;
import org.apache.calcite.sql.type.SqlTypeMappingRule;
import org.jspecify.annotations.Nullable;

/** Makes Calcite's types, with Sluice's rules for which type an operation gives. */
public final class SqlTypes extends SqlTypeFactoryImpl {

  public SqlTypes() {
    super(TypeSystem.INSTANCE);
  }

  /** The nullable type for one of the runtime's. */
  RelDataType of(Type type) {
    return SluiceTypes.toCalcite(type, this);
  }

  RelDataType nullable(RelDataType type) {
    return createTypeWithNullability(type, true);
  }

  RelDataType notNull(Type type) {
    return createTypeWithNullability(of(type), false);
  }

  @Override
  public RelDataType createTypeWithNullability(RelDataType type, boolean nullable) {
    return type instanceof NumericType numeric
        ? canonize(numeric.withNullability(nullable))
        : super.createTypeWithNullability(type, nullable);
  }

  /** The branches of a union have been given one type, which must not be taken for a plain one. */
  @Override
  public @Nullable RelDataType leastRestrictive(List<RelDataType> types, SqlTypeMappingRule rule) {
    boolean sameNumeric =
        types.get(0) instanceof NumericType
            && types.stream().map(this::nullable).distinct().count() == 1;
    return sameNumeric ? nullable(types.get(0)) : super.leastRestrictive(types, rule);
  }

  @Override
  public Charset getDefaultCharset() {
    return StandardCharsets.UTF_8;
  }

  /**
   * The type that values of both types convert to, or null if there is none. As in PostgreSQL, an
   * exact number among REALs becomes one, though an operator would take both as DOUBLEs.
   */
  static @Nullable Type common(Type a, Type b) {
    if (isNumber(a) && isNumber(b) && a.isFloating() != b.isFloating()) {
      return a.isFloating() ? a : b;
    }
    return Coercion.commonType(a, b);
  }

  static boolean isNumber(Type type) {
    return isExact(type) || type.isFloating();
  }

  static boolean isExact(Type type) {
    return type.isInteger() || type.kind() == Type.Kind.DECIMAL;
  }

  /** How many digits an exact number may have before the point. */
  static int wholeDigits(Type type) {
    return switch (type.kind()) {
      case TINYINT -> 3;
      case SMALLINT -> 5;
      case INTEGER -> 10;
      case BIGINT -> 19;
      default -> type.precision() - type.scale();
    };
  }
}

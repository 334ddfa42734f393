package dev.sluice.rules.function;

import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.OperandTypes;

/** Calcite's operator for all the overloads that {@link Functions} has of one name. */
final class LibraryFunction extends SqlFunction {
  private static final Set<String> RANDOM = Set.of("random", "rand");

  private final boolean deterministic;

  LibraryFunction(String name) {
    super(
        name.toUpperCase(Locale.ROOT),
        name.equals("coalesce") ? SqlKind.COALESCE : SqlKind.OTHER_FUNCTION,
        CallTypes::result,
        null,
        OperandTypes.VARIADIC,
        SqlFunctionCategory.SYSTEM);
    this.deterministic = !RANDOM.contains(name);
  }

  @Override
  public boolean isDeterministic() {
    return deterministic;
  }
}

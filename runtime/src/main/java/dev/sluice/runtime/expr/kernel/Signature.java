package dev.sluice.runtime.expr.kernel;

import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a call before any row is seen.
 *
 * @param constants for each argument its value, or null if that varies or is NULL
 */
public record Signature(List<Type> types, List<@Nullable Object> constants, Type result) {
  public int arity() {
    return types.size();
  }

  public Type type(int argument) {
    return types.get(argument);
  }

  public @Nullable Object constant(int argument) {
    return constants.get(argument);
  }
}
